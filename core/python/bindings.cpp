// The public header, as plain Python values. What makes it feel like Python is in mfg_explorer/*.py.
#include "mfg/price_model.h"

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <future>

namespace mfg::python {
namespace {

namespace py = pybind11;

/// The array owns its numbers, so it outlives the answer.
template <class Number>
py::array arrayOf(std::vector<Number> numbers) {
    auto held = std::make_unique<std::vector<Number>>(std::move(numbers));
    const py::capsule owner(held.get(),
                            [](void* pointer) { delete static_cast<std::vector<Number>*>(pointer); });
    const std::vector<Number>* kept = held.release();
    return py::array_t<Number>(std::ssize(*kept), kept->data(), owner);
}

py::object arrayOf(std::vector<std::string> texts) {
    return py::cast(std::move(texts));
}

/// A list, since a measure and a parameter may share a name.
py::list pairsOf(std::vector<TableColumn> columns) {
    py::list pairs;
    for (TableColumn& column : columns)
        std::visit([&](auto& cells) { pairs.append(py::make_tuple(column.name, arrayOf(std::move(cells)))); },
                   column.cells);
    return pairs;
}

/// Python notices Ctrl+C only on its main thread, so that thread watches while another works.
template <class Work>
auto interruptibly(const Work& work) {
    const py::gil_scoped_release unlocked;
    std::stop_source stop;
    auto result = std::async(std::launch::async, work, stop.get_token());
    while (result.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        const py::gil_scoped_acquire locked;
        if (PyErr_CheckSignals() != 0) {
            stop.request_stop();
            throw py::error_already_set();
        }
    }
    return result.get();
}

void translate(std::exception_ptr thrown) {
    const auto raise = [](const char* kind, const auto&... arguments) {
        const py::object type = py::module_::import("mfg_explorer.errors").attr(kind);
        PyErr_SetObject(type.ptr(), type(arguments...).ptr());
    };
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const ScenarioError& error) {
        raise("InputError", error.what(), error.key(), error.rule());
    } catch (const std::out_of_range& error) {
        raise("InputError", error.what(), "", error.what());
    }
}

PriceModel loaded(const std::string& source) {
    try {
        return PriceModel::load(source);
    } catch (const std::runtime_error& error) {
        PyErr_SetString(PyExc_OSError, error.what());
        throw py::error_already_set();
    }
}

void bindValues(py::module_& module) {
    py::class_<ParameterInfo>(module, "Parameter")
        .def_readonly("name", &ParameterInfo::name)
        .def_readonly("label", &ParameterInfo::label)
        .def_readonly("value", &ParameterInfo::value)
        .def_readonly("min", &ParameterInfo::min)
        .def_readonly("max", &ParameterInfo::max);
    py::class_<UnitNames>(module, "Units")
        .def_readonly("time", &UnitNames::time)
        .def_readonly("holdings", &UnitNames::holdings)
        .def_readonly("flow", &UnitNames::flow)
        .def_readonly("price", &UnitNames::price)
        .def_readonly("money", &UnitNames::money);
    py::class_<Measurement>(module, "Measurement")
        .def_readonly("value", &Measurement::value)
        .def_readonly("remark", &Measurement::remark);
    py::class_<BestValue>(module, "Best")
        .def_readonly("parameter", &BestValue::parameter)
        .def_readonly("value", &BestValue::value)
        .def_readonly("objective", &BestValue::objective)
        .def_readonly("warnings", &BestValue::warnings);
    py::enum_<FieldValues::Quantity>(module, "Quantity")
        .value("DENSITY", FieldValues::Quantity::Density)
        .value("VALUE", FieldValues::Quantity::Value)
        .value("CONTROL", FieldValues::Quantity::Control);
}

void bindAnswers(py::module_& module) {
    using Self = const Equilibrium&;
    py::class_<Equilibrium>(module, "Equilibrium")
        .def("status",
             [](Self self) {
                 return std::array{"converged", "not_converged", "cancelled", "posted", "trained"}.at(
                     static_cast<std::size_t>(self.status()));
             })
        .def("iterations", &Equilibrium::iterations)
        .def("clearing_residual", &Equilibrium::clearingResidual)
        .def("exploitability", &Equilibrium::exploitability)
        .def("price_error_estimate", &Equilibrium::priceErrorEstimate)
        .def("price_is_stepped", &Equilibrium::priceIsStepped)
        .def("warnings", &Equilibrium::warnings)
        .def("groups", &Equilibrium::groups)
        .def("producers", &Equilibrium::producers)
        .def("consumers", &Equilibrium::consumers)
        .def("measures", &Equilibrium::measures)
        .def("measure", &Equilibrium::measure)
        .def("tables", &Equilibrium::tables)
        .def("times", [](Self self) { return arrayOf(self.times()); })
        .def("price", [](Self self) { return arrayOf(self.price()); })
        .def("supply", [](Self self) { return arrayOf(self.supply()); })
        .def("demand", [](Self self) { return arrayOf(self.demand()); })
        .def("sold", [](Self self, const std::string& party) { return arrayOf(self.sold(party)); })
        .def("bought", [](Self self, const std::string& party) { return arrayOf(self.bought(party)); })
        .def("holdings", [](Self self, const std::string& group) { return arrayOf(self.holdings(group)); })
        .def("table", [](Self self, const std::string& name) { return pairsOf(self.table(name)); })
        .def("field", [](Self self, FieldValues::Quantity quantity, const std::string& group) {
            FieldValues field = self.field(quantity, group);
            return py::make_tuple(arrayOf(std::move(field.times)), arrayOf(std::move(field.values)));
        });
    py::class_<SweepResult>(module, "Sweep")
        .def("measure", &SweepResult::measure)
        .def("failures", &SweepResult::failures)
        .def("warnings", &SweepResult::warnings)
        .def("table",
             [](const SweepResult& self, const std::string& name) { return pairsOf(self.table(name)); });
}

// The long calls take a copy, because another thread may change the model while the lock is released.
void bindModel(py::module_& module) {
    using Numbers = std::vector<double>;
    py::class_<PriceModel>(module, "PriceModel")
        .def(py::init<const PriceModel&>())
        .def_static("load", &loaded)
        .def_static("from_toml", &PriceModel::fromToml)
        .def_static("preset_names", &PriceModel::presetNames)
        .def("title", &PriceModel::title)
        .def("units", &PriceModel::units)
        .def("parameters", &PriceModel::parameters)
        .def("to_toml", &PriceModel::toToml)
        .def("link", &PriceModel::link)
        .def("set", py::overload_cast<const std::string&, const std::string&>(&PriceModel::set))
        .def("set_series",
             [](PriceModel& self, const std::string& name, const Numbers& times, const Numbers& values,
                bool steps) {
                 self.setSeries(name, times, values,
                                steps ? PriceModel::Between::Steps : PriceModel::Between::Lines);
             })
        .def("solve",
             [](const PriceModel& self) {
                 return interruptibly([self](const std::stop_token& stop) { return self.solve(stop); });
             })
        .def("sweep",
             [](const PriceModel& self, const std::vector<std::pair<std::string, Numbers>>& pairs) {
                 std::vector<SweepAxis> axes;
                 std::ranges::transform(pairs, std::back_inserter(axes), [](const auto& pair) {
                     return SweepAxis{pair.first, pair.second};
                 });
                 return interruptibly(
                     [self, &axes](const std::stop_token& stop) { return self.sweep(axes, stop); });
             })
        .def("best", [](const PriceModel& self, const std::string& parameter, const std::string& measure,
                        const std::optional<std::pair<double, double>>& range) {
            return interruptibly([&, self](const std::stop_token& stop) {
                return self.best(parameter, measure, range, stop);
            });
        });
}

} // namespace
} // namespace mfg::python

PYBIND11_MODULE(_solver, module) {
    pybind11::register_local_exception_translator(mfg::python::translate);
    mfg::python::bindValues(module);
    mfg::python::bindAnswers(module);
    mfg::python::bindModel(module);
}

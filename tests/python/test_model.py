import gc
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import pytest

import mfg_explorer as mfg

pytestmark = pytest.mark.filterwarnings("error::mfg_explorer.MarketWarning")

# A tax T leaves q = 1 - T/2 at the sellers' price 2 + T/2, and raises most at T = 1.
TEXTBOOK = """
format = 3
[parameters]
levy = { value = 0, min = 0, max = 2, label = "Tax <b>" }
top = 3
[producers.firms]
cost = "1 + q"
tax = "levy"
[consumers.homes]
worth = "top - q"
"""


def test_the_price_is_the_closed_form():
    # With no holding cost all buy alike, so the price is worth - c*Q.
    answer = mfg.PriceModel.load("seasonal").solve(eta=0, c=2, worth=1.5)
    assert answer.converged
    np.testing.assert_allclose(answer.price, 1.5 - 2 * np.sin(4 * np.pi * answer.times), atol=3e-3)
    np.testing.assert_allclose(answer.demand, answer.supply, atol=1e-5)


def test_keywords_hold_for_one_solve_and_set_for_good():
    model = mfg.PriceModel.from_toml(TEXTBOOK)
    assert model.solve(levy=np.float32(1)).measure("mean_price") == pytest.approx(2.5)
    assert model.parameters["levy"] == mfg.Parameter(0, 0, 2, "Tax <b>")
    model.set("levy", 0.5)
    model.set("solver.time_steps", 10)
    answer = pickle.loads(pickle.dumps(model)).solve()
    np.testing.assert_allclose(answer.sold("firms"), np.full(10, 0.75))
    assert answer.measure("gain(total) - baseline(gain(total))", model.solve(levy=0)) == pytest.approx(
        -1 / 16
    )


def test_arrays_outlive_their_answer():
    answer = mfg.PriceModel.load("merit-order").solve()
    rows, holdings, density = len(answer.times), answer.holdings(), answer.density("batteries")
    assert answer.control().shape == (rows, len(holdings))
    np.testing.assert_array_equal(density, answer.density())
    kept = density.copy()
    del answer
    gc.collect()
    mfg.PriceModel.load("seasonal").solve().density()
    np.testing.assert_array_equal(density, kept)
    assert density.shape == (rows + 1, len(holdings))
    assert density[0].sum() * (holdings[1] - holdings[0]) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    "data",
    [
        np.array([0.2, 0.6, 1.0, 1.0]),
        pd.Series([0.2, 0.6, 1.0, 1.0]),
        # The clocks go forward within it.
        pd.Series([0.2, 0.6, 1.0, 1.0], pd.date_range("2024-03-31", periods=4, freq="60min", tz="CET")),
        pd.Series([0.2, 0.6, 1.0, 1.0], pd.period_range("2024-01-01", periods=4, freq="60min")),
    ],
)
def test_data_becomes_a_series(data):
    model = mfg.PriceModel.from_toml(TEXTBOOK)
    model.set_series("wind", data, steps=True)
    model.set(**{"producers.firms.capacity": "wind(t)", "market.horizon": 3, "solver.time_steps": 3})
    np.testing.assert_allclose(model.solve().table("steps")["price"], [2.8, 2.4, 2.0], atol=1e-6)


@pytest.mark.parametrize(
    ("action", "key", "words"),
    [
        (lambda m: m.solve(levi=1), "levi", "levy"),
        (lambda m: m.solve(levy=float("nan")), "levy", "nan"),
        (lambda m: m.solve(**{"producers.firms.cost": "1 - q"}), "producers.firms.cost", "fall"),
        (lambda m: m.set(levy=1, **{"market.horizon": [[1]]}), "market.horizon", "one dimension"),
        (lambda m: m.set_series("wind", [1, np.nan]), "series.wind.values", "position 1"),
        (lambda m: m.set_series("wind", [1, 2], [0]), "series.wind.times", "one for each"),
        (lambda m: m.set_series("a b", [1, 2]), "series.a b", "name"),
        (lambda m: m.sweep(levi=[0, 1]), "levi", "levy"),
        (lambda m: m.sweep(levy=[]), "levy", "at least one"),
        (lambda m: m.solve().measure("price("), "measures", "price("),
        (lambda m: m.solve().measure("baseline(max_price)"), "measures", "baseline"),
        (lambda m: m.solve().density(), "groups", "Nobody stores"),
        (lambda m: m.solve().sold("farms"), "", "farms"),
        (lambda m: m.link("example.org"), "site", "https://"),
    ],
)
def test_bad_input_names_its_key_and_changes_nothing(action, key, words):
    model = mfg.PriceModel.from_toml(TEXTBOOK)
    before = model.to_toml()
    with pytest.raises(ValueError) as caught:
        action(model)
    assert caught.value.key == key
    assert words in str(caught.value)
    assert caught.value.rule in str(caught.value)
    assert model.to_toml() == before


def test_a_missing_file_is_an_os_error(tmp_path):
    with pytest.raises(OSError, match=r"nothing\.toml"):
        mfg.PriceModel.load(tmp_path / "nothing.toml")


def test_a_poor_answer_warns_at_the_callers_line():
    model = mfg.PriceModel.load("batteries")
    with pytest.warns(mfg.ConvergenceWarning) as caught:
        assert not model.solve(**{"solver.max_iterations": 1}).converged
    assert caught[0].filename == __file__
    # Noise at a wall converges too slowly for the usual budget.
    with pytest.warns(mfg.MarketWarning, match="not the 0.1% asked for"):
        assert model.solve(**{"agents.noise": 0.5}).price_error_estimate > 1e-3


def test_a_sweep_has_an_axis_for_each_slider():
    levies, tops = np.array([1, 0, 0.5]), np.array([3, 5])
    sweep = mfg.PriceModel.from_toml(TEXTBOOK).sweep(levy=levies, top=tops)
    np.testing.assert_allclose(sweep.measure("sold(firms)"), (tops - 1 - levies[:, None]) / 2, atol=1e-6)
    assert list(sweep.table().columns) == ["levy", "top", "mean_price"]


def test_a_failed_point_of_a_sweep_is_nan_and_warns():
    with pytest.warns(mfg.ConvergenceWarning, match="c = -1"):
        sweep = mfg.PriceModel.load("seasonal").sweep(c=[-1, 1])
    with pytest.warns(mfg.MarketWarning):
        assert list(np.isnan(sweep.measure("max_price"))) == [True, False]


def test_the_best_tax():
    model = mfg.PriceModel.from_toml(TEXTBOOK)
    best = model.best("levy", "gain(treasury)")
    assert (best.value, best.objective) == pytest.approx((1, 0.5), abs=1e-3)
    with pytest.warns(mfg.MarketWarning):
        assert model.best("levy", "gain(treasury)", between=(0, 0.5)).value == 0.5


def test_a_link_opens_again():
    link = mfg.PriceModel.load("merit-order", sun=0.7).link("https://example.org/mfg/")
    assert link.startswith("https://example.org/mfg/#1/merit-order/")
    assert mfg.PriceModel.load(link).parameters["sun"].value == 0.7


def test_displays_keep_text_as_text():
    model = mfg.PriceModel.from_toml(TEXTBOOK, title="<i>From $5 to $^</i>")
    answer = model.solve()
    for shown in (model, answer, model.sweep(levy=[0, 1])):
        assert "&lt;i&gt;From" in shown._repr_html_()
        assert "From $5" in repr(shown)
    answer.plot().canvas.draw()


@pytest.mark.filterwarnings("ignore::mfg_explorer.MarketWarning")
@pytest.mark.parametrize("name", mfg.presets())
def test_every_preset_has_its_tables_and_its_plot(name):
    from matplotlib import pyplot

    answer = mfg.PriceModel.load(name).solve()
    assert all(len(answer.table(table)) > 0 for table in answer.tables)
    figure = answer.plot()
    np.testing.assert_array_equal(figure.axes[0].lines[0].get_ydata(), answer.table()["price"])
    assert len(figure.axes) == (6 if answer.groups else 2)  # Colour bars count.
    pyplot.close(figure)


def test_other_threads_run_and_ctrl_c_stops_a_solve():
    model = mfg.PriceModel.load("batteries")
    returned = []

    def interrupt():
        time.sleep(0.3)
        if not returned:
            signal.raise_signal(signal.SIGINT)

    thread = threading.Thread(target=interrupt)
    thread.start()
    with pytest.raises(KeyboardInterrupt):  # Left alone it would take many minutes.
        returned.append(model.sweep(**{next(iter(model.parameters)): np.linspace(0.5, 1, 10_000)}))
    thread.join()
    assert not returned
    assert mfg.PriceModel.load("seasonal").solve().converged


def price_at_noon(sun):
    return mfg.PriceModel.load("merit-order").solve(sun=sun).measure("price(12)")


@pytest.mark.skipif(sys.platform != "linux", reason="Only there does Python fork by default.")
def test_a_process_that_has_solved_can_fork():
    assert price_at_noon(0) == pytest.approx(40)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(price_at_noon, [0, 0.7, 0, 0.7]).get(120) == pytest.approx([40, 10, 40, 10])


def test_pandas_and_matplotlib_are_optional():
    script = """
import sys
sys.modules["pandas"] = sys.modules["matplotlib"] = None
import mfg_explorer as mfg
answer = mfg.PriceModel.load("seasonal").solve()
for optional in (answer.table, answer.plot):
    try:
        optional()
    except ImportError as error:
        print(error)
"""
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "pip install pandas" in said
    assert "pip install matplotlib" in said

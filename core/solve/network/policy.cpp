#include "core/solve/network/policy.h"

#include <type_traits>

namespace mfg::network {
namespace {

/// The weights, or their derivatives, as matrices over one list of numbers.
template <class Number>
class Layers {
    template <int rows, int columns>
    using Matrix =
        Eigen::Map<std::conditional_t<std::is_const_v<Number>, const Eigen::Matrix<float, rows, columns>,
                                      Eigen::Matrix<float, rows, columns>>>;

public:
    explicit Layers(Number* numbers)
        : recall(numbers), intake(endOf(recall)), context(endOf(intake)), distance(endOf(context)),
          hidden(endOf(distance)), hiddenBias(endOf(hidden)), output(endOf(hiddenBias)),
          outputBias(endOf(output)) {}

    static constexpr int count =
        (memorySize + layerSize) * (memorySize + signalCount) + layerSize * (layerSize + 4) + 2;

    Matrix<memorySize, memorySize> recall;
    Matrix<memorySize, signalCount> intake;
    Matrix<layerSize, memorySize + signalCount> context;
    Matrix<layerSize, 1> distance;
    Matrix<layerSize, layerSize> hidden;
    Matrix<layerSize, 1> hiddenBias;
    Matrix<2, layerSize> output;
    Matrix<2, 1> outputBias;

private:
    static Number* endOf(auto& matrix) { return matrix.data() + matrix.size(); }
};

} // namespace

Numbers Policy::firstWeights(CounterRng rng) {
    Numbers weights = Numbers::NullaryExpr(Layers<float>::count,
                                           [&](Eigen::Index n) { return static_cast<float>(rng.normal(n)); });
    Layers<float> layers(weights.data());
    layers.recall *= 0.12F;
    layers.intake *= 0.3F;
    layers.context *= 0.22F;
    layers.distance *= 0.4F;
    layers.hidden *= 0.2F;
    layers.hiddenBias.setZero();
    layers.output.setZero();
    layers.outputBias.setZero();
    return weights;
}

Policy::Policy(const Numbers& weights, int steps, int paths, int agents)
    : weights_(weights), steps_(steps), paths_(paths), agents_(agents), context_(contextSize, steps * paths),
      distances_(1, steps * paths * agents), first_(layerSize, distances_.cols()),
      second_(layerSize, distances_.cols()), outputs_(2, distances_.cols()) {}

void Policy::read(const Columns<signalCount>& seen) {
    const Layers<const float> layers(weights_.data());
    context_.bottomRows<signalCount>() = seen;
    auto memory = context_.topRows<memorySize>();
    memory.noalias() = layers.intake * seen;
    for (Eigen::Index n = 0; n < memory.cols(); ++n) {
        if (n >= paths_)
            memory.col(n) += layers.recall.lazyProduct(memory.col(n - paths_)).eval();
        memory.col(n) = memory.col(n).array().tanh();
    }
    shared_.noalias() = layers.context * context_;
}

Columns<1> Policy::wishes(int step, const Columns<1>& distances) {
    const Layers<const float> layers(weights_.data());
    auto first = ofStep(first_, step);
    auto second = ofStep(second_, step);
    auto outputs = ofStep(outputs_, step);
    ofStep(distances_, step) = distances;
    for (Eigen::Index n = 0; n < distances.cols(); ++n)
        first.col(n) =
            (shared_.col(Eigen::Index{step} * paths_ + n / agents_) + layers.distance * distances[n])
                .array()
                .tanh();
    second.noalias() = layers.hidden * first;
    second = (second.colwise() + layers.hiddenBias).array().tanh();
    outputs = layers.output.lazyProduct(second).colwise() + layers.outputBias;
    return outputs.row(0) + outputs.row(1).cwiseProduct(distances);
}

Columns<1> Policy::backThrough(int step, const Columns<1>& byWishes) {
    const Layers<const float> layers(weights_.data());
    byFirst_.resizeLike(first_);
    bySecond_.resizeLike(second_);
    byOutputs_.resizeLike(outputs_);
    auto byOutputs = ofStep(byOutputs_, step);
    auto bySecond = ofStep(bySecond_, step);
    auto byFirst = ofStep(byFirst_, step);
    byOutputs << byWishes, byWishes.cwiseProduct(ofStep(distances_, step));
    const Eigen::Matrix<float, layerSize, 2> backward = layers.output.transpose();
    bySecond = backward.lazyProduct(byOutputs).array() * (1 - ofStep(second_, step).array().square());
    byFirst.noalias() = layers.hidden.transpose() * bySecond;
    byFirst.array() *= 1 - ofStep(first_, step).array().square();
    return byWishes.cwiseProduct(ofStep(outputs_, step).row(1)) +
           layers.distance.transpose().lazyProduct(byFirst);
}

Numbers Policy::gradient() {
    const Layers<const float> layers(weights_.data());
    Numbers all(weights_.size());
    Layers<float> by(all.data());
    by.outputBias = byOutputs_.rowwise().sum();
    by.output.noalias() = byOutputs_ * second_.transpose();
    by.hiddenBias = bySecond_.rowwise().sum();
    by.hidden.noalias() = bySecond_ * first_.transpose();
    by.distance.noalias() = byFirst_ * distances_.transpose();

    Columns<layerSize> byShared(layerSize, context_.cols());
    for (Eigen::Index n = 0; n < byShared.cols(); ++n)
        byShared.col(n) = byFirst_.middleCols(n * agents_, agents_).rowwise().sum();
    by.context.noalias() = byShared * context_.transpose();

    const auto memory = context_.topRows<memorySize>();
    Columns<memorySize> byMemory = layers.context.leftCols<memorySize>().transpose() * byShared;
    const Eigen::Matrix<float, memorySize, memorySize> backward = layers.recall.transpose();
    for (Eigen::Index n = byMemory.cols() - 1; n >= 0; --n) {
        byMemory.col(n).array() *= 1 - memory.col(n).array().square();
        if (n >= paths_)
            byMemory.col(n - paths_) += backward.lazyProduct(byMemory.col(n)).eval();
    }
    const Eigen::Index later = Eigen::Index{steps_ - 1} * paths_;
    by.intake.noalias() = byMemory * context_.bottomRows<signalCount>().transpose();
    by.recall.noalias() = byMemory.rightCols(later) * memory.leftCols(later).transpose();
    return all;
}

} // namespace mfg::network

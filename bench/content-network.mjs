// Trains a network with one hidden layer on weighted examples. The result is deterministic.
import { SCALE } from '../src/readers/content/choose/network.ts'

const BATCH = 64

function randomFrom(seed) {
  let state = seed
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}

/** Samples examples in proportion to their weights, so that a training step can treat them all equally. */
function createSampler(examples, random) {
  const total = examples.reduce((sum, { weight }) => sum + weight, 0)
  const urn = new Int32Array(2 ** 20)
  let [at, reach] = [0, 0]
  examples.forEach(({ weight }, index) => {
    reach += (weight / total) * urn.length
    while (at < reach && at < urn.length) urn[at++] = index
  })
  return () => examples[urn[Math.floor(random() * urn.length)]]
}

/** Trains with Adam and weight decay. Input dropout stops the network from relying on any single feature. */
export function fit(examples, names, { units, steps, decay, dropout, rate = 0.01, seed = 1 }) {
  const random = randomFrom(seed)
  const draw = createSampler(examples, random)
  const biasesAt = names.length * units
  const outputAt = biasesAt + units
  const size = outputAt + units + 1
  const weights = Float64Array.from({ length: size }, (_, at) => (random() - 0.5) * (at < outputAt ? 0.2 : 1))
  const [gradients, momentum, variance] = [0, 1, 2].map(() => new Float64Array(size))
  const hidden = new Float64Array(units)
  const used = new Int32Array(names.length)

  function learnFrom({ vector, wanted }) {
    let count = 0
    for (let unit = 0; unit < units; unit++) hidden[unit] = weights[biasesAt + unit]
    for (let feature = 0; feature < vector.length; feature++) {
      if (vector[feature] === 0 || random() < dropout) continue
      used[count++] = feature
      const value = vector[feature] / (1 - dropout)
      for (let unit = 0; unit < units; unit++) hidden[unit] += value * weights[feature * units + unit]
    }
    let sum = weights[size - 1]
    for (let unit = 0; unit < units; unit++) if (hidden[unit] > 0) sum += hidden[unit] * weights[outputAt + unit]
    const error = 1 / (1 + Math.exp(-sum)) - wanted
    gradients[size - 1] += error
    for (let unit = 0; unit < units; unit++) {
      if (hidden[unit] <= 0) continue
      const gradient = error * weights[outputAt + unit]
      gradients[outputAt + unit] += error * hidden[unit]
      gradients[biasesAt + unit] += gradient
      for (let at = 0; at < count; at++)
        gradients[used[at] * units + unit] += (gradient * vector[used[at]]) / (1 - dropout)
    }
  }

  for (let step = 1; step <= steps; step++) {
    for (let drawn = 0; drawn < BATCH; drawn++) learnFrom(draw())
    const stepSize = rate * (1 - step / steps) * Math.sqrt(1 - 0.999 ** step)
    for (let at = 0; at < size; at++) {
      const gradient = gradients[at] / BATCH + decay * weights[at]
      momentum[at] += 0.1 * (gradient - momentum[at])
      variance[at] += 0.001 * (gradient * gradient - variance[at])
      weights[at] -= (stepSize * momentum[at]) / (Math.sqrt(variance[at]) + 1e-8)
      gradients[at] = 0
    }
  }

  const quantise = (from, count) =>
    Array.from(weights.subarray(from, from + count), (each) => Math.round(each * SCALE) || 0)
  return {
    inputs: Object.fromEntries(names.map((name, feature) => [name, quantise(feature * units, units)])),
    biases: quantise(biasesAt, units),
    output: quantise(outputAt, units + 1),
  }
}

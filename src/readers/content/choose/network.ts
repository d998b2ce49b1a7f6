/** A network with one hidden layer. The weights are whole numbers, to be divided by `SCALE`. */
export interface Weights {
  /** For each named feature, its weight into each hidden unit. */
  inputs: Record<string, number[]>
  biases: number[]
  /** From each hidden unit, and then the bias. */
  output: number[]
}

export const SCALE = 32

/** A line is a name and its numbers. */
export function parseWeights(text: string): Weights {
  const lines = text.split('\n').map((line) => line.split(' '))
  const named: Weights['inputs'] = Object.fromEntries(lines.map(([name, ...numbers]) => [name, numbers.map(Number)]))
  return { inputs: named, biases: named['(biases)'] ?? [], output: named['(output)'] ?? [] }
}

export class Network {
  /** For each hidden unit in turn, the weight of each feature. */
  readonly #inputs: Float32Array
  readonly #biases: Float32Array
  readonly #output: Float32Array
  /** The places in a row of the features that are not zero, which are a third of them. */
  readonly #present: Int32Array

  /** `names` gives the order of the features in a row. */
  constructor({ inputs, biases, output }: Weights, names: readonly string[]) {
    const unscaled = (weights: number[]): Float32Array => Float32Array.from(weights, (weight) => weight / SCALE)
    this.#inputs = unscaled(biases.flatMap((_, unit) => names.map((name) => inputs[name]?.[unit] ?? 0)))
    this.#biases = unscaled(biases)
    this.#output = unscaled(output)
    this.#present = new Int32Array(names.length)
  }

  /** From 0 to 1. */
  score(vector: Float32Array): number {
    const [inputs, present, output] = [this.#inputs, this.#present, this.#output]
    const units = this.#biases.length
    let count = 0
    for (let feature = 0; feature < present.length; feature++) {
      present[count] = feature
      count += Number(vector[feature] !== 0)
    }
    let sum = output[units] as number
    for (let unit = 0, start = 0; unit < units; unit++, start += present.length) {
      if (output[unit] === 0) continue
      let value = this.#biases[unit] as number
      for (let at = 0; at < count; at++) {
        const feature = present[at] as number
        value += (vector[feature] as number) * (inputs[start + feature] as number)
      }
      sum += Math.max(0, value) * (output[unit] as number)
    }
    return 1 / (1 + Math.exp(-sum))
  }
}

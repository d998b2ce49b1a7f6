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
export function weightsIn(text: string): Weights {
  const lines = text.split('\n').map((line) => line.split(' '))
  const named: Weights['inputs'] = Object.fromEntries(lines.map(([name, ...numbers]) => [name, numbers.map(Number)]))
  return { inputs: named, biases: named['(biases)'] ?? [], output: named['(output)'] ?? [] }
}

export class Network {
  /** For each hidden unit, its weight from each feature. */
  readonly #inputs: Float32Array[]
  readonly #biases: Float32Array
  readonly #output: Float32Array
  /** The features of a row that are not 0, as most are. */
  readonly #present: Int32Array

  /** `names` gives the order of the features in a row. */
  constructor({ inputs, biases, output }: Weights, names: readonly string[]) {
    const unscaled = (weights: number[]): Float32Array => Float32Array.from(weights, (weight) => weight / SCALE)
    this.#inputs = biases.map((_, unit) => unscaled(names.map((name) => inputs[name]?.[unit] ?? 0)))
    this.#biases = unscaled(biases)
    this.#output = unscaled(output)
    this.#present = new Int32Array(names.length)
  }

  /** From 0 to 1. */
  score(row: Float32Array): number {
    const present = this.#present
    let count = 0
    for (let feature = 0; feature < present.length; feature++) if (row[feature] !== 0) present[count++] = feature
    const units = this.#inputs.length
    let sum = this.#output[units] as number
    for (let unit = 0; unit < units; unit++) {
      const weights = this.#inputs[unit] as Float32Array
      let value = this.#biases[unit] as number
      for (let at = 0; at < count; at++) {
        const feature = present[at] as number
        value += (row[feature] as number) * (weights[feature] as number)
      }
      if (value > 0) sum += value * (this.#output[unit] as number)
    }
    return 1 / (1 + Math.exp(-sum))
  }
}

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
  /** For each feature in turn, its weight into each hidden unit. */
  readonly #inputs: Float32Array
  readonly #biases: Float32Array
  readonly #output: Float32Array
  readonly #units: Float64Array

  /** `names` gives the order of the features in a row. */
  constructor({ inputs, biases, output }: Weights, names: readonly string[]) {
    const unscaled = (weights: number[]): Float32Array => Float32Array.from(weights, (weight) => weight / SCALE)
    this.#inputs = unscaled(names.flatMap((name) => biases.map((_, unit) => inputs[name]?.[unit] ?? 0)))
    this.#biases = unscaled(biases)
    this.#output = unscaled(output)
    this.#units = new Float64Array(biases.length)
  }

  /** From 0 to 1. */
  score(row: Float32Array): number {
    const inputs = this.#inputs
    const units = this.#units
    const { length } = units
    units.set(this.#biases)
    for (let feature = 0, at = 0; at < inputs.length; feature++, at += length) {
      const value = row[feature] as number
      if (value === 0) continue
      for (let unit = 0; unit < length; unit++) (units[unit] as number) += value * (inputs[at + unit] as number)
    }
    let sum = this.#output[length] as number
    for (let unit = 0; unit < length; unit++) sum += Math.max(0, units[unit] as number) * (this.#output[unit] as number)
    return 1 / (1 + Math.exp(-sum))
  }
}

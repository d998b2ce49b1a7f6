/** The weights of a network with one hidden layer. They are stored as integers, multiplied by `SCALE`. */
export interface Weights {
  /** For each named feature, its weight into each hidden unit. */
  inputs: Record<string, number[]>
  biases: number[]
  /** The weight of each hidden unit in the output, followed by the output's bias. */
  output: number[]
}

export const SCALE = 32

/** Parses weights from text in which each line has a name followed by its numbers. */
export function parseWeights(text: string): Weights {
  const lines = text.split('\n').map((line) => line.split(' '))
  const named: Weights['inputs'] = Object.fromEntries(lines.map(([name, ...numbers]) => [name, numbers.map(Number)]))
  return { inputs: named, biases: named['(biases)'] ?? [], output: named['(output)'] ?? [] }
}

export class Network {
  /** For each feature in turn, its weight into each hidden unit. A feature that is zero then skips a whole row. */
  readonly #inputs: Float32Array
  readonly #biases: Float32Array
  readonly #output: Float32Array
  readonly #outputBias: number
  readonly #hidden: Float64Array

  /** `names` gives the order of the features in a vector. */
  constructor({ inputs, biases, output }: Weights, names: readonly string[]) {
    // Weight decay leaves some units with no effect on the output, and those are not computed.
    const units = biases.flatMap((_, unit) => (output[unit] === 0 ? [] : unit))
    const unscaled = (weights: number[] = []): number[] => units.map((unit) => (weights[unit] ?? 0) / SCALE)
    this.#inputs = Float32Array.from(names.flatMap((name) => unscaled(inputs[name])))
    this.#biases = Float32Array.from(unscaled(biases))
    this.#output = Float32Array.from(unscaled(output))
    this.#outputBias = (output.at(-1) ?? 0) / SCALE
    this.#hidden = new Float64Array(units.length)
  }

  /** Returns a probability from 0 to 1. */
  score(vector: Float32Array): number {
    const inputs = this.#inputs
    const hidden = this.#hidden
    const units = hidden.length
    for (let unit = 0; unit < units; unit++) hidden[unit] = this.#biases[unit] as number
    for (let feature = 0, row = 0; row < inputs.length; feature++, row += units) {
      const value = vector[feature] as number
      if (value === 0) continue
      for (let unit = 0; unit < units; unit++) (hidden[unit] as number) += value * (inputs[row + unit] as number)
    }
    let sum = this.#outputBias
    for (let unit = 0; unit < units; unit++) sum += Math.max(0, hidden[unit] as number) * (this.#output[unit] as number)
    return 1 / (1 + Math.exp(-sum))
  }
}

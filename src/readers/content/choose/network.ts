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
  /** For each hidden unit in turn, the weight of each feature. */
  readonly #inputs: Float32Array
  readonly #biases: Float32Array
  readonly #output: Float32Array
  /**
   * A reused buffer for the indexes of the non-zero features. Only a third of the features are non-zero, so `score`
   * lists them once and skips the rest for every hidden unit.
   */
  readonly #present: Int32Array

  /** `names` gives the order of the features in a vector. */
  constructor({ inputs, biases, output }: Weights, names: readonly string[]) {
    const unscaled = (weights: number[]): Float32Array => Float32Array.from(weights, (weight) => weight / SCALE)
    this.#inputs = unscaled(biases.flatMap((_, unit) => names.map((name) => inputs[name]?.[unit] ?? 0)))
    this.#biases = unscaled(biases)
    this.#output = unscaled(output)
    this.#present = new Int32Array(names.length)
  }

  /** Returns a probability from 0 to 1. */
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

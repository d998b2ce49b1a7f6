export async function readCommand(_args: readonly string[]): Promise<number> {
  // TODO
  return 1
}

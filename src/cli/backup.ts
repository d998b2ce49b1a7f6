export async function backupCommand(_args: readonly string[]): Promise<number> {
  // TODO
  return 1
}

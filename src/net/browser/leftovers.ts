import { lstat, readdir, readFile, readlink, rm, writeFile } from 'node:fs/promises'
import { hostname, tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'

// Playwright removes Chromium's temporary folders when this process exits, but cannot if it is killed. Each profile is
// therefore marked with its owner, and a later run removes those whose owner has died. Other programs' are left alone.

const PROFILE_PREFIX = 'playwright_chromiumdev_profile-'
const OWNER_FILE = 'descry-owner.json'
/** Chromium keeps its socket in a second folder, with a name such as `.org.chromium.Chromium.a1B2c3`. */
const SOCKET_FOLDER = /^\.?(?:org|com)\.[\w.]+$/

interface Owner {
  host: string
  pid: number
  markedAt: number
}

/** Marks the profile folder that Chromium's arguments name as this process's. */
export async function markProfile(args: readonly string[]): Promise<void> {
  const profile = args.find((arg) => arg.startsWith('--user-data-dir='))?.slice('--user-data-dir='.length)
  const owner: Owner = { host: hostname(), pid: process.pid, markedAt: Date.now() }
  if (profile) await writeFile(join(profile, OWNER_FILE), JSON.stringify(owner))
}

function hasDied({ host, pid, markedAt }: Owner): boolean {
  // Another container may share the folder, and its process ids mean nothing here.
  if (host !== hostname()) return false
  // A restarted container gets the same process id again.
  if (pid === process.pid) return markedAt < Date.now() - process.uptime() * 1000
  try {
    return !process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH'
  }
}

async function removeIfAbandoned(profile: string): Promise<void> {
  const stats = await lstat(profile)
  if (!stats.isDirectory() || stats.uid !== (process.getuid?.() ?? stats.uid)) return
  if (!hasDied(JSON.parse(await readFile(join(profile, OWNER_FILE), 'utf8')))) return
  const socketFolder = basename(dirname(await readlink(join(profile, 'SingletonSocket')).catch(() => '')))
  if (SOCKET_FOLDER.test(socketFolder)) await rm(join(tmpdir(), socketFolder), { recursive: true, force: true })
  await rm(profile, { recursive: true, force: true })
}

/** Removes the temporary folders of earlier runs that were killed. A folder that cannot be removed is skipped. */
export async function removeAbandonedProfiles(): Promise<void> {
  const profiles = (await readdir(tmpdir())).filter((name) => name.startsWith(PROFILE_PREFIX))
  await Promise.allSettled(profiles.map((name) => removeIfAbandoned(join(tmpdir(), name))))
}

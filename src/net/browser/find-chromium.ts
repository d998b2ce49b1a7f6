import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { DescryError } from '../../model/errors.ts'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome']

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

function candidatesOnPath(name: string): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  return folders.map((folder) => join(folder, process.platform === 'win32' ? `${name}.exe` : name))
}

export const findProgram = (name: string): string | undefined => candidatesOnPath(name).find(isExecutable)

/** Lists the usual install locations on macOS and Windows, where installers do not add the browser to PATH. */
function defaultInstallPaths(): string[] {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env
  return [
    ...['Chromium', 'Google Chrome'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...[PROGRAMFILES, LOCALAPPDATA].flatMap((root) => (root ? join(root, 'Google/Chrome/Application/chrome.exe') : [])),
  ]
}

export function findChromium(browserPath: string | undefined): string {
  const candidates = browserPath
    ? [browserPath, ...candidatesOnPath(browserPath)]
    : [...NAMES.flatMap(candidatesOnPath), ...defaultInstallPaths()]
  const found = candidates.find(isExecutable)
  if (found) return found
  const problem = browserPath
    ? `There is no program at ${browserPath}`
    : 'Rendering needs Chromium, and none is on PATH'
  throw new DescryError(
    'missing_dependency',
    `${problem}. Install it (on Debian: sudo apt-get install chromium), or set browserPath.`,
  )
}

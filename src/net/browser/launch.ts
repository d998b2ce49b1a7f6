import type { ChildProcess } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import type { Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Browser } from 'playwright-core'
import { DescryError, messageOf } from '../../model/errors.ts'
import { missingPeer } from '../../model/package/peers.ts'
import { findChromium } from './find-chromium.ts'
import { markProfile, removeAbandonedProfiles } from './leftovers.ts'

const LAUNCH_TIMEOUT = 30_000

const FLAGS = [
  // This makes every host unresolvable, even an IP address, so a request that escapes the relay cannot connect.
  '--host-resolver-rules=MAP * ~NOTFOUND',
  '--no-proxy-server',
  // WebRTC and QUIC use UDP, which does not need the resolver. The headless shell uses the second WebRTC flag.
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--disable-gpu',
  '--js-flags=--max-old-space-size=512',
]

export interface LaunchedBrowser {
  browser: Browser
  close(): Promise<void>
}

function setRef(child: ChildProcess | undefined, how: 'ref' | 'unref'): void {
  for (const handle of child ? [child, ...(child.stdio as (Socket | null)[])] : []) handle?.[how]()
}

function launchError(path: string, cause: unknown): DescryError {
  const text = messageOf(cause)
  const reason = /sandbox/i.test(text.replace(/--no-sandbox/g, ''))
    ? 'its sandbox is not available. Allow user namespaces, or install chromium-sandbox'
    : `${text.split('\n')[0]}. Check that it runs, or set browserPath`
  return new DescryError('missing_dependency', `${path} did not start: ${reason}.`, { cause })
}

/** Launches a Chromium that has no network access of its own, and that does not keep this process alive. */
export async function launch(browserPath: string | undefined): Promise<LaunchedBrowser> {
  const { chromium } = await import('playwright-core').catch(missingPeer('playwright-core', 'Rendering'))
  const executablePath = findChromium(browserPath)
  // Playwright does not expose the child process, so it is found through Node's diagnostics channel by a unique flag.
  const markerFlag = `--descry=${randomUUID()}`
  const spawned: ChildProcess[] = []
  const onSpawn = (message: unknown): void => void spawned.push((message as { process: ChildProcess }).process)
  subscribe('child_process', onSpawn)
  const browser = await chromium
    .launch({
      executablePath,
      args: [...FLAGS, markerFlag],
      // Pop-up blocking stays on, because closing a pop-up as it opens can stall the page that opened it.
      ignoreDefaultArgs: ['--disable-popup-blocking'],
      // Chromium's sandbox does not work as root.
      chromiumSandbox: process.getuid?.() !== 0,
      timeout: LAUNCH_TIMEOUT,
      // Nothing is saved there, so this folder is never created. Playwright's default would be left behind by a kill.
      artifactsDir: join(tmpdir(), `descry-${randomUUID()}`),
      // Signal handling belongs to the application. Chromium exits when its pipe closes, however this process ends.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    })
    .catch((cause: unknown) => Promise.reject(launchError(executablePath, cause)))
    .finally(() => unsubscribe('child_process', onSpawn))

  const child = spawned.find(({ spawnargs }) => spawnargs?.includes(markerFlag))
  // A failure here costs only disk space, so it must not stop the rendering.
  await Promise.allSettled([markProfile(child?.spawnargs ?? []), removeAbandonedProfiles()])
  setRef(child, 'unref')
  return {
    browser,
    close() {
      setRef(child, 'ref')
      return browser.close()
    },
  }
}

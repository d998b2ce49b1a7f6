#!/usr/bin/env node
import { enableCompileCache } from './start-up.ts'

const LONG_RUNNING_COMMANDS = ['serve', 'worker', 'batch']
/** A stopped service gets this many milliseconds to end by itself, and to write its last output. */
const EXIT_GRACE = 200

const args = process.argv.slice(2)
if (!LONG_RUNNING_COMMANDS.includes(args[0] ?? '')) enableCompileCache()
// The compile cache only applies to modules that load after it is enabled, so this import must be dynamic.
const status = await (await import('./run.ts')).runCommand(args)
process.exitCode = status
if (args[0] === 'serve' && status === 0) setTimeout((await import('./signals.ts')).exitNow, EXIT_GRACE, status).unref()

#!/usr/bin/env node
import { enableCompileCache } from './start-up.ts'

const LONG_RUNNING_COMMANDS = ['serve', 'worker', 'batch']

const args = process.argv.slice(2)
if (!LONG_RUNNING_COMMANDS.includes(args[0] ?? '')) enableCompileCache()
// Only what is loaded from here on gains by that.
process.exitCode = await (await import('./run.ts')).runCommand(args)

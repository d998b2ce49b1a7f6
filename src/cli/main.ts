#!/usr/bin/env node
import { enableCompileCache } from './start-up.ts'

const LONG_RUNNING_COMMANDS = ['serve', 'worker', 'batch']

const args = process.argv.slice(2)
if (!LONG_RUNNING_COMMANDS.includes(args[0] ?? '')) enableCompileCache()
// The compile cache only applies to modules that load after it is enabled, so this import must be dynamic.
process.exitCode = await (await import('./run.ts')).runCommand(args)

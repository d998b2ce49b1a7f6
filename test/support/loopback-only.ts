// Restricts this process, and every Node process that a test starts, to loopback connections.
import { createRequire } from 'node:module'

for (const name of Object.keys(process.env)) if (/^(?:https?|all|no)_proxy$/i.test(name)) delete process.env[name]

const require = createRequire(import.meta.url)
require('./fence.cjs')

const preload = `--require=${JSON.stringify(require.resolve('./fence.cjs'))}`
const options = process.env.NODE_OPTIONS ?? ''
if (!options.includes(preload)) process.env.NODE_OPTIONS = `${options} ${preload}`

import { afterAll } from 'vitest'
import { endFile } from './after-file.ts'
import './loopback-only.ts'

afterAll(endFile)

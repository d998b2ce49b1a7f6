// The entry point of the worker thread that reads Office, OpenDocument, RTF and EPUB files.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { initSync } from '@firecrawl/anydoc-wasm'
import { answerCalls } from '../../../net/node/answer-calls.ts'
import { convertDocument } from './convert.ts'
import { withMemoryLimit } from './memory-limit.ts'
import { MAX_CONVERTER_BYTES } from './task.ts'

const path = createRequire(import.meta.url).resolve('@firecrawl/anydoc-wasm/anydoc_wasm_bg.wasm')
initSync({ module: withMemoryLimit(readFileSync(path), MAX_CONVERTER_BYTES) })
answerCalls(convertDocument)

// The entry point of the worker thread that extracts the main content of large pages.
import { answerCalls } from '../../net/node/answer-calls.ts'
import { extractContent } from './page.ts'

answerCalls(extractContent)

// The entry point of the worker thread that converts large pages to Firecrawl's formats.
import { answerCalls } from '../../net/node/answer-calls.ts'
import { convertFormats } from './firecrawl-formats.ts'

answerCalls(convertFormats)

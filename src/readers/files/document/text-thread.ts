// The entry point of the worker thread that reads long text files.
import { answerCalls } from '../../../net/node/answer-calls.ts'
import { convertText } from './text-content.ts'

answerCalls(convertText)

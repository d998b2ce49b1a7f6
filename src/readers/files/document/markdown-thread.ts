// The entry point of the worker thread that reads long Markdown files.
import { answerCalls } from '../../../net/node/answer-calls.ts'
import { contentOfMarkdownFile } from './long-markdown.ts'

answerCalls(contentOfMarkdownFile)

// The build for Node replaces this file with parsers.cjs, which loads each package on first use.
import { Parser } from 'htmlparser2'
import MarkdownIt from 'markdown-it'
import tlds from 'tlds' with { type: 'json' }

export const htmlParserClass = (): typeof Parser => Parser
export const markdownParserClass = (): typeof MarkdownIt => MarkdownIt
export const topLevelDomains = (): readonly string[] => tlds

import { decodeHTMLStrict } from 'entities/decode'
import type { MainContent } from '../../model/preview.ts'
import { escapeMarkup } from '../../text/escape.ts'
import { anyOf, pattern } from '../../text/patterns.ts'

type MapUrl = (url: string) => string

const ESCAPED = /\\./
const CODE_BLOCK = /(?<fence>`{3,})(?!`)[\s\S]*?(?<!`)\k<fence>(?!`)/
const CODE_SPAN = /(?<ticks>`{1,2})(?!`)(?:.|\n(?![\s>]*\n))*?(?<!`)\k<ticks>(?!`)|`+/
/** Matches the parts of Markdown in which no character is syntax. */
export const LITERAL: string = anyOf(ESCAPED, CODE_BLOCK, CODE_SPAN)
const ALT = /!\[(?<alt>(?:\\.|[^\\[\]]|\[[^[\]]*\]){0,2000})\]/
const DESTINATION = /\(\s*(?<inline><[^<>\n]+>|(?:\\.|[^\s\\()]|\([^\s()]*\))+)/
const REFERENCE = /\[(?<label>[^[\]]*)\]/
/** Escapes and code are matched too, so that what only looks like an image is skipped. */
const IMAGE = pattern('g')`${LITERAL}|${ALT}(?:${DESTINATION}|${REFERENCE})?`
/** A Markdown file keeps its own syntax, so it may have reference-style images. */
const DEFINITION = /^[ >]*\[([^[\]]+)\]:\s*(\S+)/gm

const labelKey = (label: string): string => label.trim().replace(/\s+/g, ' ').toLowerCase()
const parseDestination = (written: string): string =>
  decodeHTMLStrict(written.replace(/^<|>$/g, '').replace(/\\([!-/:-@[-`{-~])/g, '$1'))

/** Replaces the URL of each image in the content, and moves the headings' offsets to match. */
export function mapContentImages(content: MainContent, map: MapUrl): MainContent {
  const definitions = new Map(
    [...content.markdown.matchAll(DEFINITION)].reverse().map(([, label = '', url]) => [labelKey(label), url]),
  )
  const headings = content.headings?.map((heading) => ({ ...heading }))
  let [markdown, copiedTo, moved] = ['', 0, 0]
  const moveHeadingsUpTo = (end: number): void => {
    for (let next = headings?.[moved]; next && next.offset <= end; next = headings?.[++moved])
      next.offset += markdown.length - copiedTo
  }
  for (const { 0: written, index, groups: { alt, inline, label } = {} } of content.markdown.matchAll(IMAGE)) {
    const destination = alt !== undefined && (inline ?? definitions.get(labelKey(label || alt)))
    const url = destination && parseDestination(destination)
    if (!url || !/^https?:/i.test(url)) continue
    moveHeadingsUpTo(index)
    markdown += `${content.markdown.slice(copiedTo, index)}![${alt}](${map(url)}${inline ? '' : ')'}`
    copiedTo = index + written.length
  }
  moveHeadingsUpTo(Number.POSITIVE_INFINITY)
  return {
    ...content,
    markdown: markdown + content.markdown.slice(copiedTo),
    images: content.images?.map((image) => ({ ...image, url: map(image.url) })),
    headings,
  }
}

/**
 * Replaces the URL of each image and poster in an embed, and stops its video and audio from loading before a click.
 * Descry writes all embed markup itself, with every value escaped and in double quotes, so patterns are enough.
 */
export function mapEmbedImages(html: string, map: MapUrl): string {
  return html.replace(/<(img|video|audio)\b([^>]*)>/g, (_, name: string, written: string) => {
    const attributes = written.replace(/ ([\w-]+)="([^"]*)"/g, (attribute, key: string, value: string) => {
      if (key === 'preload') return ''
      const isImage = key === (name === 'img' ? 'src' : 'poster')
      return isImage ? ` ${key}="${escapeMarkup(map(decodeHTMLStrict(value)))}"` : attribute
    })
    return `<${name}${attributes}${name === 'img' ? '' : ' preload="none"'}>`
  })
}

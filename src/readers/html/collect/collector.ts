import { JsonLdBlock } from '../metadata/json-ld.ts'
import { attributeValue, type MicrodataItem } from '../metadata/microdata.ts'
import { type ElementKind, elementKind, kindNamed } from '../scan/elements.ts'
import { Attribute } from '../scan/names.ts'
import type { ScanHandler } from '../scan/scanner.ts'
import { type PageSource, Slice } from '../scan/source.ts'
import type { Tag } from '../scan/tag.ts'
import { ValueCache } from '../scan/value-cache.ts'
import { rolesInAttributes } from './attributes.ts'
import { LIMITS, type PageFindings } from './findings.ts'
import { ImageTag } from './image-tag.ts'
import { type OpenElement, OpenElements } from './open-elements.ts'
import { Outline, type Region } from './outline.ts'
import { Role, rolesInNames } from './roles.ts'
import {
  datetimeOf,
  isFragmentTarget,
  readFormTag,
  readFrame,
  readLink,
  readMeta,
  readPlayer,
  readPlayerSource,
  srcsetOf,
} from './tag-readers.ts'

type ListName = keyof typeof LIMITS & keyof PageFindings

const HTML = kindNamed('html')
const HEAD = kindNamed('head')
const BODY = kindNamed('body')
const SVG = kindNamed('svg')
const NOSCRIPT = kindNamed('noscript')
const TEMPLATE = kindNamed('template')
const PICTURE = kindNamed('picture')
const VIDEO = kindNamed('video')
const AUDIO = kindNamed('audio')
const MAX_TITLE_BYTES = 16_384
const MAX_FORM_TAGS = 30

/** Collects a page's evidence from the scanner's events. Choosing among the evidence is left to the fields. */
export class Collector implements ScanHandler {
  /** The limits that this page exceeded. */
  readonly overflows = new Set<keyof typeof LIMITS>()
  readonly #outline: Outline
  readonly #open = new OpenElements((element) => this.#endElement(element))
  readonly #roleCache: ValueCache
  readonly #found: PageFindings
  readonly #onPause: () => void
  readonly #targetNames: readonly string[]
  #hasNewMetadata = false
  #jsonLdBytes = 0
  #rawTextGoesTo: 'titles' | 'jsonLd' | 'scripts' | undefined
  #pictureSrcset: Slice | undefined

  /** `onPause` is called after each run of metadata, so that the caller can decide whether to stop early. */
  constructor(source: PageSource, onPause: () => void, targetNames: readonly string[] = []) {
    this.#targetNames = targetNames
    this.#outline = new Outline(source)
    this.#roleCache = new ValueCache(source, rolesInNames)
    this.#found = {
      titles: [],
      metas: [],
      links: [],
      jsonLd: [],
      itemProperties: [],
      images: [],
      players: [],
      frames: [],
      scripts: [],
      formTags: [],
      regions: this.#outline.regions,
      lines: this.#outline.lines,
      hasPasswordField: false,
      isAmp: false,
      textLength: 0,
    }
    this.#onPause = onPause
  }

  /** Returns a copy of the findings so far, which later input does not change. */
  snapshot(): PageFindings {
    const { titles, metas, links, jsonLd, images, players, frames, scripts, formTags, lines } = this.#found
    return {
      ...this.#found,
      titles: [...titles],
      metas: [...metas],
      links: [...links],
      jsonLd: [...jsonLd],
      images: [...images],
      players: [...players],
      frames: [...frames],
      scripts: [...scripts],
      formTags: [...formTags],
      lines: [...lines],
      regions: this.#outline.regions.filter((region) => !region.isOpen),
      itemProperties: this.#found.itemProperties.filter(({ value }) => !(value as Region).isOpen),
      textLength: this.#outline.length,
    }
  }

  finish(): PageFindings {
    this.#open.endAll()
    this.#outline.endLine()
    return { ...this.#found, textLength: this.#outline.length }
  }

  startTag(tag: Tag): string | undefined {
    const kind = elementKind(tag.name)
    if (this.#open.has(SVG)) {
      if (!kind.isBlock && kind.name !== 'meta') return this.#startInSvg(tag, kind)
      this.#open.end(0, SVG)
    }
    if (this.#hasNewMetadata && !kind.isMetadata && !this.#open.has(NOSCRIPT)) this.#pause()
    this.#open.endImpliedBy(kind)
    if (kind.isBlock) this.#outline.endLine()
    if (this.#targetNames.length > 0) this.#noteTarget(tag, kind)
    if (kind.holdsEvidence) this.#readTag(tag, kind)
    if (tag.selfClosing) this.#rawTextGoesTo = undefined
    if (kind.isRawText) return tag.selfClosing ? undefined : kind.name
    this.#startElement(tag, kind)
    return undefined
  }

  endTag({ name }: Tag): void {
    const kind = elementKind(name)
    if (kind.isBlock) this.#outline.endLine()
    this.#open.end(name, kind)
    if (this.#hasNewMetadata && kind === HEAD) this.#pause()
  }

  text(start: number, end: number): void {
    if (this.#open.has(SVG) || this.#open.has(VIDEO) || this.#open.has(AUDIO)) return
    if (this.#outline.runs.length < LIMITS.outline) this.#outline.addText(start, end)
    else this.overflows.add('outline')
  }

  rawText(start: number, end: number): void {
    const { source } = this.#outline
    const list = this.#rawTextGoesTo
    this.#rawTextGoesTo = undefined
    if (list === 'titles') this.#add(list, source.text(start, Math.min(end, start + MAX_TITLE_BYTES)))
    else if (list === 'jsonLd') this.#addJsonLd(new Slice(source, start, end))
    else if (list && end > start) this.#add(list, new Slice(source, start, end))
  }

  #noteTarget(tag: Tag, { name }: ElementKind): void {
    const found = this.#found
    if (found.target || !isFragmentTarget(tag, name, this.#targetNames)) return
    found.target = { tag: name, offset: this.#outline.length, firstImage: found.images.length }
  }

  #pause(): void {
    this.#hasNewMetadata = false
    this.#onPause()
  }

  #add<Name extends ListName>(name: Name, entry: PageFindings[Name][number] | undefined): void {
    if (entry === undefined) return
    const list: unknown[] = this.#found[name]
    if (list.length < LIMITS[name]) list.push(entry)
    else if (name !== 'titles') this.overflows.add(name)
    this.#hasNewMetadata ||= name === 'metas' || name === 'jsonLd' || name === 'titles'
  }

  #addJsonLd(block: Slice): void {
    if (this.#jsonLdBytes + block.length > LIMITS.jsonLdBytes) return void this.overflows.add('jsonLdBytes')
    this.#jsonLdBytes += block.length
    this.#add('jsonLd', new JsonLdBlock(block))
  }

  /** Elements inside an SVG are ignored. In particular, an SVG's `<title>` is not the page's title. */
  #startInSvg(tag: Tag, kind: ElementKind): string | undefined {
    if (kind === SVG && !tag.selfClosing && !this.#open.isFull) {
      this.#open.push({ name: tag.name, kind, hasRegion: false, item: this.#open.top?.item })
    }
    return (kind.name === 'style' || kind.name === 'script') && !tag.selfClosing ? kind.name : undefined
  }

  #readTag(tag: Tag, kind: ElementKind): void {
    const found = this.#found
    switch (kind.name) {
      case 'meta':
        for (const meta of readMeta(tag, this.#open.has(NOSCRIPT))) this.#add('metas', meta)
        break
      case 'link':
        this.#add('links', readLink(tag))
        break
      case 'title':
        if (!this.#open.has(TEMPLATE)) this.#rawTextGoesTo = 'titles'
        break
      case 'script':
      case 'iframe':
        this.#rawTextGoesTo =
          tag.contains(Attribute.type, 'json') && tag.text(Attribute.type)?.toLowerCase().includes('ld+json')
            ? 'jsonLd'
            : 'scripts'
        this.#add('scripts', tag.slice(Attribute.src))
        if (kind.name === 'iframe') this.#add('frames', readFrame(tag, this.#outline.current))
        break
      case 'img':
        this.#add('images', new ImageTag(tag, this.#outline, this.#open.has(PICTURE) ? this.#pictureSrcset : undefined))
        break
      case 'picture':
        this.#pictureSrcset = undefined
        break
      case 'source':
        this.#readSource(tag)
        break
      case 'video':
      case 'audio':
        this.#add('players', readPlayer(tag, kind.name, this.#outline.current))
        break
      case 'form':
      case 'input':
      case 'textarea': {
        found.hasPasswordField ||= tag.contains(Attribute.type, 'password')
        const formTag = found.formTags.length < MAX_FORM_TAGS && readFormTag(tag, kind.name)
        if (formTag) found.formTags.push(formTag)
        break
      }
      case 'base':
        found.base ??= tag.text(Attribute.href)
        break
      case 'html':
        found.lang ??= tag.text(Attribute.lang) ?? tag.text(Attribute.xmlLang)
        found.isAmp ||= tag.has(Attribute.amp) || tag.has(Attribute.bolt)
    }
  }

  #readSource(tag: Tag): void {
    const { players } = this.#found
    const player = this.#open.has(VIDEO) || this.#open.has(AUDIO) ? players.at(-1) : undefined
    // The entry is replaced instead of mutated, because a snapshot may share the old one.
    if (player)
      players[players.length - 1] = { ...player, sources: [...player.sources, ...readPlayerSource(tag)].slice(0, 20) }
    else this.#pictureSrcset ??= srcsetOf(tag)
  }

  #startElement(tag: Tag, kind: ElementKind): void {
    const isEmpty = kind.isVoid || (tag.selfClosing && (kind === SVG || kind.id === 0))
    const owner = this.#open.top?.item
    if (isEmpty || kind === HEAD) return void this.#readItem(tag, kind, owner, undefined)
    if (this.#open.isFull) return void this.overflows.add('depth')

    // The classes on <html> and <body> say nothing about any one part of the page.
    const roles =
      kind.roles | (rolesInAttributes(tag, this.#roleCache) & (kind === BODY || kind === HTML ? Role.item : -1))
    const region = roles === 0 ? undefined : this.#openRegion(tag, kind, roles)
    const item = roles & Role.item ? this.#readItem(tag, kind, owner, region) : undefined
    this.#open.push({ name: tag.name, kind, hasRegion: region !== undefined, item: item ?? owner })
  }

  /** Records an element's microdata property. Returns the item that the element starts, if any. */
  #readItem(
    tag: Tag,
    kind: ElementKind,
    owner: MicrodataItem | undefined,
    region: Region | undefined,
  ): MicrodataItem | undefined {
    const item = region && tag.has(Attribute.itemscope) ? { type: tag.text(Attribute.itemtype), region } : undefined
    const names = tag.text(Attribute.itemprop)
    const value = names && (item ?? attributeValue(tag, kind.name, names) ?? region)
    if (names && value) this.#add('itemProperties', { owner, names, value })
    return item
  }

  #openRegion(tag: Tag, kind: ElementKind, roles: number): Region | undefined {
    if (this.#outline.regions.length >= LIMITS.outline) return void this.overflows.add('outline')
    const region = this.#outline.openRegion(kind.name, roles)
    if (roles & Role.link) {
      region.href = tag.slice(Attribute.href)
      region.tagStart = tag.start
    } else if (roles & Role.date) region.datetime = datetimeOf(tag)
    return region
  }

  #endElement({ kind, hasRegion }: OpenElement): void {
    if (kind.isBlock) this.#outline.endLine()
    if (hasRegion) this.#outline.closeRegion()
    this.#hasNewMetadata ||= kind.name === 'h1'
  }
}

import type { Preview } from '../../src/model/preview.ts'
import { type AnyPreview, cardContent, cssVariablesOf } from '../../src/views/card/content.ts'
import { excerptMarkup } from '../../src/views/card/excerpt.ts'
import type { CardLocale } from '../../src/views/card/locale.ts'
import { cardMarkup } from '../../src/views/card/markup.ts'
import { parseHttpUrl } from '../../src/views/card/values.ts'
import { fetchWithEmbedHost, previewRoute } from '../shared/preview-request.ts'
import { languageOf, localeFor } from './language.ts'
import { preparePlayer } from './player.ts'
import { reactPropsOf, whenHydrated } from './react.ts'
import { ELEMENT_STYLE } from './style.ts'
import type { DescryCardElement } from './types.ts'

const TIMEOUT = 20_000
const SKELETON = '<div class="descry-media descry-wide"></div><div class="descry-body"><i></i><i></i><i></i></div>'

const create = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, properties: Partial<HTMLElementTagNameMap[Tag]>) =>
  Object.assign(document.createElement(tag), properties)

/**
 * The element does not bundle the table of confusable characters, so it shows international hosts safely as Punycode.
 */
const hostOf = (url: URL): string => url.hostname.replace(/^www\./, '')

async function fetchPreview(route: URL): Promise<Preview> {
  const response = await fetch(route, { signal: AbortSignal.timeout(TIMEOUT) })
  const preview = await response.json()
  if (!response.ok || typeof preview.title !== 'string') throw new Error(preview.detail)
  return preview
}

/** Server rendering can pass a preview only as an attribute, so JSON is accepted too. */
function parsePreview(given: AnyPreview | string | null | undefined): AnyPreview | undefined {
  try {
    return (typeof given === 'string' ? JSON.parse(given) : given) ?? undefined
  } catch {
    return undefined
  }
}

export function defineCard(): void {
  // Server-side rendering imports this module too, and servers have no `customElements`.
  if (globalThis.customElements && !customElements.get('descry-card'))
    customElements.define('descry-card', cardElement())
}

function cardElement(): CustomElementConstructor {
  // All cards share one constructed style sheet, which a Content-Security-Policy does not block.
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(ELEMENT_STYLE)

  return class extends HTMLElement implements DescryCardElement {
    static observedAttributes = ['url', 'endpoint', 'proxy-images', 'layout', 'preview']
    #root = this.attachShadow({ mode: 'open' })
    #preview?: AnyPreview
    /** The preview was set by the page's script and not fetched. */
    #isGiven = false
    #hasFailed = false
    /** Increases whenever the link or preview changes, so that a late response for an earlier link is ignored. */
    #generation = 0
    #observer = new IntersectionObserver((seen) => seen.some((each) => each.isIntersecting) && this.#load(), {
      rootMargin: '300px',
    })
    #language = ''
    #languageObserver = new MutationObserver(() => languageOf(this) !== this.#language && this.#render())

    constructor() {
      super()
      this.#root.adoptedStyleSheets = [sheet]
      // If `preview` was set before the element was upgraded, that own property hides the accessor. Set it again.
      if (Object.hasOwn(this, 'preview')) {
        const { preview } = this
        Reflect.deleteProperty(this, 'preview')
        this.preview = preview
      }
    }

    get preview(): AnyPreview | undefined {
      return this.#preview
    }

    set preview(given: AnyPreview | string | undefined) {
      const preview = parsePreview(given)
      this.#isGiven = !!preview
      this.#settle(preview)
    }

    connectedCallback(): void {
      this.#languageObserver.observe(document, { attributeFilter: ['lang'], subtree: true })
      this.#render()
      whenHydrated(this, () => {
        const { preview } = reactPropsOf(this) ?? {}
        if (preview && !this.#isGiven) this.preview = preview
      })
    }

    disconnectedCallback(): void {
      this.#languageObserver.disconnect()
      this.#observer.disconnect()
    }

    attributeChangedCallback(name: string, before: string | null, now: string | null): void {
      if (before === now) return
      // A framework sets `preview` and `url` in any order, so a given preview gives way only to another link.
      const { url, requestedUrl } = this.#preview ?? {}
      const isOtherLink = name === 'url' && before !== null && now !== null && now !== url && now !== requestedUrl
      if (name === 'preview') this.preview = now ?? undefined
      else if (name === 'layout' || (this.#isGiven && !isOtherLink)) this.#render()
      else this.preview = undefined
    }

    #settle(preview: AnyPreview | undefined, hasFailed = false): void {
      this.#generation++
      this.#preview = preview
      this.#hasFailed = hasFailed
      this.#render()
    }

    async #load(): Promise<void> {
      this.#observer.disconnect()
      const generation = ++this.#generation
      const link = this.getAttribute('url')
      if (!link) return
      let preview: Preview | undefined
      try {
        const route = previewRoute(this.getAttribute('endpoint') || '/', link, this.baseURI)
        if ((this.getAttribute('proxy-images') ?? 'false') !== 'false') route.searchParams.set('proxyImages', 'true')
        preview = await fetchWithEmbedHost(route, fetchPreview)
      } catch {}
      if (generation !== this.#generation) return
      this.#settle(preview, !preview)
      this.dispatchEvent(new Event(preview ? 'load' : 'error'))
    }

    #render(): void {
      this.#observer.disconnect()
      if (!this.isConnected) return
      if (!this.#hasFailed && !this.#preview) this.#observer.observe(this)
      this.#language = languageOf(this)
      const locale = localeFor(this.#language, () => this.#render())
      const shown = this.#hasFailed ? this.#plainLink() : this.#card(locale)
      // With nothing to fetch, a preview may never come, so the children are shown. The skeleton is the slot's default.
      const isIdle = !this.#preview && !this.getAttribute('url')
      const slot = isIdle && create('slot', {})
      if (slot) slot.append(shown)
      this.#root.replaceChildren(slot || shown)
    }

    /** Renders the fallback: the element's own children if it has any, and otherwise a plain link. */
    #plainLink(): HTMLElement {
      const link = this.getAttribute('url') ?? ''
      const href = (parseHttpUrl(link) ?? parseHttpUrl(`https://${link}`))?.href
      const slot = create('slot', { name: this.firstElementChild || this.textContent?.trim() ? '' : 'none' })
      slot.append(create('a', { textContent: link, rel: 'noopener nofollow', ...(href && { href }) }))
      return slot
    }

    #card(locale: CardLocale | undefined): HTMLElement {
      const layout = this.getAttribute('layout')
      const isLarge = layout === 'large'
      const card = create('div', { className: isLarge ? 'descry-card descry-large' : 'descry-card' })
      if (!this.#preview || !locale) return Object.assign(card, { ariaBusy: 'true', innerHTML: SKELETON })

      const content = cardContent(this.#preview, hostOf, locale)
      const start = preparePlayer(this.#preview, content.title)
      content.overlay = start && (content.overlay ?? 'unfold')
      // Without a description, the reserved space would look empty, so show a symbol.
      if (!content.description) content.glyph ??= 'link'
      card.classList.toggle('descry-given', this.#isGiven)
      card.dir = content.isRightToLeft ? 'rtl' : 'ltr'
      for (const [name, value] of cssVariablesOf(content)) card.style.setProperty(name, value)
      const excerpt = layout === 'compact' ? undefined : excerptMarkup(this.#preview, content)
      if (excerpt) card.className = 'descry-card descry-excerpt'
      card.innerHTML = excerpt ?? cardMarkup(content, isLarge)
      const mediaBox = card.querySelector('.descry-play')?.parentElement
      if (!start || !mediaBox) return card
      const onclick = (): void => {
        card.classList.add('descry-large')
        start(mediaBox)
      }
      const ariaLabel = `${locale.words[content.overlay === 'play' ? 'play' : 'show']}: ${content.title}`
      mediaBox.append(create('button', { ariaLabel, onclick }))
      return card
    }
  }
}

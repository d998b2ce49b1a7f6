import type { Preview } from '../../src/model/preview.ts'
import { type AnyPreview, cardContent, cssVariablesOf, parseHttpUrl } from '../../src/views/card/content.ts'
import { cardMarkup } from '../../src/views/card/markup.ts'
import { fetchWithEmbedHost, previewRoute } from '../shared/preview-request.ts'
import { preparePlayer } from './player.ts'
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
    static observedAttributes = ['url', 'endpoint', 'layout']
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

    set preview(preview: AnyPreview | undefined) {
      this.#isGiven = !!preview
      this.#settle(preview)
    }

    connectedCallback(): void {
      this.#render()
    }

    disconnectedCallback(): void {
      this.#observer.disconnect()
    }

    attributeChangedCallback(name: string, before: string | null, now: string | null): void {
      if (before === now) return
      if (name === 'layout' || (this.#isGiven && before === null)) this.#render()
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
        preview = await fetchWithEmbedHost(
          previewRoute(this.getAttribute('endpoint') || '/', link, this.baseURI),
          fetchPreview,
        )
      } catch {}
      if (generation !== this.#generation) return
      this.#settle(preview, !preview)
      this.dispatchEvent(new Event(preview ? 'load' : 'error'))
    }

    #render(): void {
      this.#observer.disconnect()
      if (!this.isConnected) return
      if (!this.#hasFailed && !this.#preview) this.#observer.observe(this)
      this.#root.replaceChildren(this.#hasFailed ? this.#plainLink() : this.#card())
    }

    /** Renders the fallback: the element's own children if it has any, and otherwise a plain link. */
    #plainLink(): HTMLElement {
      const link = this.getAttribute('url') ?? ''
      const href = (parseHttpUrl(link) ?? parseHttpUrl(`https://${link}`))?.href
      const slot = create('slot', { name: this.firstElementChild || this.textContent?.trim() ? '' : 'none' })
      slot.append(create('a', { textContent: link, rel: 'noopener nofollow', ...(href && { href }) }))
      return slot
    }

    #card(): HTMLElement {
      const isLarge = this.getAttribute('layout') === 'large'
      const card = create('div', { className: isLarge ? 'descry-card descry-large' : 'descry-card' })
      if (!this.#preview) return Object.assign(card, { ariaBusy: 'true', innerHTML: SKELETON })

      const content = cardContent(this.#preview, hostOf)
      const start = preparePlayer(this.#preview, content.title)
      content.overlay = start && (content.overlay ?? 'unfold')
      // Without a description, the reserved space would look empty, so show a symbol.
      if (!content.description) content.glyph ??= 'link'
      card.classList.toggle('descry-given', this.#isGiven)
      card.dir = content.isRightToLeft ? 'rtl' : 'ltr'
      for (const [name, value] of cssVariablesOf(content)) card.style.setProperty(name, value)
      card.innerHTML = cardMarkup(content, isLarge)
      const mediaBox = card.firstElementChild as HTMLElement
      const onclick = (): void => {
        card.classList.add('descry-large')
        start?.(mediaBox)
      }
      const ariaLabel = `${content.overlay === 'play' ? 'Play' : 'Show'}: ${content.title}`
      if (start) mediaBox.append(create('button', { ariaLabel, onclick }))
      return card
    }
  }
}

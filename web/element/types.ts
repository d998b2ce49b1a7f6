// biome-ignore lint/suspicious/noTsIgnore: this is an error only in projects without React
// @ts-ignore
import type { DetailedHTMLProps, HTMLAttributes } from 'react'
import type { Preview } from '../../src/model/preview.ts'

/**
 * The `<descry-card>` element, which shows a link as a card. Importing `descry/element` defines it. It fires `load` when
 * it has fetched the preview, and `error` when the request fails and it falls back to a plain link.
 *
 * @example
 * <descry-card url="https://example.com/post" endpoint="https://descry.example.com" layout="large"></descry-card>
 */
export interface DescryCardElement extends HTMLElement {
  /** The preview that the card shows. Set it to show a preview that you already have, without making a request. */
  preview: Preview<unknown> | undefined
}

interface DescryCardProps {
  /** The link to preview. */
  url?: string
  /** The URL of the Descry service. The default is the page's own origin. */
  endpoint?: string
  /** A preview that you already have, as an object or as JSON. The element then makes no request. */
  preview?: Preview<unknown> | string
  /** `large` puts the image above the text. `compact` puts it beside the text, even for a post or a snippet. */
  layout?: 'compact' | 'large'
  /** The colour scheme. The default, `auto`, follows the viewer's system setting. */
  theme?: 'auto' | 'light' | 'dark'
  /** Loads the images through the service, so that the linked site does not see the viewer. */
  'proxy-images'?: boolean | ''
}

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'descry-card': DetailedHTMLProps<HTMLAttributes<DescryCardElement>, DescryCardElement> & DescryCardProps
    }
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'descry-card': DescryCardElement
  }
}

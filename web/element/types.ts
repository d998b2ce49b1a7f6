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

declare global {
  interface HTMLElementTagNameMap {
    'descry-card': DescryCardElement
  }
}

// React leaves an object prop out of the server's HTML, and does not set it as a property when it hydrates that HTML.
// It only stores the props on the element, under a private key, and fires no event. So the element has to look there.
// If React ever renames the key, the element shows its children, and a preview given as JSON still works.

import type { AnyPreview } from '../../src/views/card/content.ts'

const POLL_INTERVAL = 100
const MAX_POLLS = 300

export const reactPropsOf = (element: Element): { preview?: AnyPreview | string } | undefined =>
  Object.entries(element).find(([key]) => key.startsWith('__reactProps$'))?.[1]

/** Calls back once React has taken over the element. It gives up after 30 seconds, as most pages have no React. */
export function whenHydrated(element: Element, callback: () => void, polls = 0): void {
  if (reactPropsOf(element)) callback()
  else if (element.isConnected && polls < MAX_POLLS)
    setTimeout(() => whenHydrated(element, callback, polls + 1), POLL_INTERVAL)
}

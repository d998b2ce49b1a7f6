// The entry `descry/card`, which is small enough for a browser.

export type { Preview } from './model/preview.ts'
export { type CardOptions, cardStyles, toCard } from './views/card.ts'

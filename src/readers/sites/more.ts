import type { Site } from './table/site.ts'

export const MORE_SITES: readonly Site[] = []

import type { Warning } from '../../model/preview.ts'

export const limitWarning = (who: 'Rules' | 'Plugins', limit: string): Warning => ({
  code: 'limit',
  message: `${who} stopped at the limit of ${limit}, so their results may be incomplete.`,
})

import type { Warning } from '../../model/preview.ts'

export const limitWarning = (who: 'Rules' | 'Plugins', limit: string): Warning => ({
  code: 'limit',
  message: `${who} were cut short at the limit of ${limit}.`,
})

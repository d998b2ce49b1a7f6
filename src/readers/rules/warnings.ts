import type { Diagnostic } from '../../model/warnings.ts'

export const limitWarning = (who: 'Rules' | 'Plugins', limit: string): Diagnostic => ({
  code: 'limit',
  leaves: 'partial',
  message: `${who} stopped at the limit of ${limit}, so their results may be incomplete.`,
})

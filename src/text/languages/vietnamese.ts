import type { Language } from './language.ts'

export const vietnamese: Language = {
  tags: ['vi'],
  legacyEncodings: ['windows-1258'],
  authorLabels: ['tác giả'],
  missingTitles: ['không tìm thấy trang'],
}

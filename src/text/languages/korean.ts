import type { Language } from './language.ts'

export const korean: Language = {
  tags: ['ko'],
  legacyEncodings: ['euc-kr'],
  publishedLabels: ['입력', '등록'],
  modifiedLabels: ['수정'],
  unspacedLabels: ['글'],
  titlesAfterName: ['기자'],
  notInNames: ['입력', '기사입력', '등록', '수정', '승인'],
  emptyTitles: ['홈'],
  loginTitles: ['로그인'],
  missingTitles: ['페이지를 찾을 수 없습니다'],
}

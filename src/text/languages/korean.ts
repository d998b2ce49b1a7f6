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
  browserWords: ['브라우저'],
  outdatedWords: ['지원[하지|되지] 않', '업데이트', '업그레이드', '최신'],
  enableWords: ['활성화', '필요'],
  consentWords: ['동의', '사용'],
  readerWords: ['주세요', '주십시오', '바랍니다', '사용 중인', '[이|본] (웹)사이트'],
  browserTitles: ['지원[하지|되지] 않는 브라우저(입니다)', '[자바스크립트|javascript]를 활성화…'],
  ageTitles: ['[성인|연령]( )[인증|확인]'],
  ageTexts: ['19세 미만'],
  errorTitles: ['오류(가 발생했습니다)', '서버 오류', '[서비스|시스템] 점검 중(입니다)'],
  botTitles: ['보안 [확인|검사]'],
  cookieWords: ['쿠키'],
  botTexts: ['로봇이 아[님|닙]'],

  relatedHeadings: ['관련( )기사', '많이 본'],
  pageFurniture: ['공유하기', '무단( )전재'],
}

import type { Language } from './language.ts'

export const vietnamese: Language = {
  tags: ['vi'],
  legacyEncodings: ['windows-1258'],
  authorLabels: ['tác giả'],
  missingTitles: ['không tìm thấy trang'],
  browserWords: ['trình duyệt'],
  outdatedWords: ['không (được |còn được )hỗ trợ', 'lỗi thời', 'cập nhật'],
  enableWords: ['bật', 'yêu cầu'],
  consentWords: ['đồng ý', 'sử dụng'],
  readerWords: ['bạn', 'vui lòng', 'chúng tôi'],
  browserTitles: ['trình duyệt (của bạn )không được hỗ trợ', '(vui lòng )bật javascript'],
  ageTitles: ['xác minh (độ )tuổi'],
  errorTitles: ['đã (có lỗi )xảy ra( lỗi)'],
  loginTitles: ['đăng nhập'],
  readOn: ['[xem|đọc] thêm'],
}

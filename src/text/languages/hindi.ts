import type { Language } from './language.ts'

export const hindi: Language = {
  tags: ['hi'],
  months: [
    'जनवरी, जन॰',
    'फ़रवरी, फ़र॰',
    'मार्च',
    'अप्रैल',
    'मई',
    'जून',
    'जुलाई, जुल॰',
    'अगस्त, अग॰',
    'सितंबर, सित॰',
    'अक्टूबर, अक्टू॰',
    'नवंबर, नव॰',
    'दिसंबर, दिस॰',
  ],
  botTexts: ['रोबोट नहीं'],
}

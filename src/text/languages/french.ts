import { words } from '../patterns.ts'
import type { Language } from './language.ts'

export const french: Language = {
  tags: ['fr'],
  aliases: ['fra', 'fre', 'french'],
  legacyEncodings: ['windows-1252'],

  months: [
    'janvier, janv',
    'février, févr',
    'mars',
    'avril, avr',
    'mai',
    'juin',
    'juillet, juil',
    'août',
    'septembre, sept',
    'octobre, oct',
    'novembre, nov',
    'décembre, déc',
  ],
  ordinalEndings: ['er'],
  beforeMonth: ["d'"],
  beforeTime: ['à'],
  beforeDateline: ['le'],
  modifiedLabels: ['mis(e) à jour'],
  postscripts: ['Cet(te) {word} a été publié'],

  bylinePrefixes: ['par'],
  creditLeads: [...words(`écrit publié rédigé posté`), 'propos recueillis'],
  authorLabels: ['auteur(e)(s)', 'texte'],
  authorHeadings: ['auteur'],
  authorFactLabels: ['écrit ', 'auteur'],
  authorPaths: ['auteur(s)'],
  otherCreditPrefixes: ['par'],
  afterNames: ['le'],
  and: ['et'],
  biographyVerbs: ['est'],
  jobTitles: ['journaliste', 'rédacteur', 'rédactrice'],
  particles: ['de', 'du', 'des', 'la', 'le'],

  commentHeadings: ['{number} commentaire(s)>…', 'commentaires'],
  emptyTitles: ['accueil'],

  botTitles: ['un instant'],
  consentTitles: ['avant de continuer', "avant d'accéder à {name}"],
  loginTitles: ['connexion', 'se connecter'],
  loginPaths: ['connexion'],
  missingTitles: ['page [introuvable|non trouvée]'],
  errorWords: ['erreur'],

  classNames: { author: ['auteur', 'auteurs'], title: ['titre'], comment: ['commentaire', 'commentaires'] },
}

const CREDENTIALS = /^([^/?#]*\/\/|(?!mailto:)(?=[^/?#@]*:))[^/?#]*@/i

/** A link as it was typed, valid or not, less any user name and password. */
export const withoutCredentials = (link: string): string => link.replace(CREDENTIALS, '$1')

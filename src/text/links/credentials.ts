const CREDENTIALS = /^([^/?#]*\/\/|(?!mailto:)(?=[^/?#@]*:))[^/?#]*@/i

/** Removes any user name and password from a link as it was typed, even if the link is not a valid URL. */
export const withoutCredentials = (link: string): string => link.replace(CREDENTIALS, '$1')

export const hasMhtmlExtension = ({ pathname }: URL): boolean => /\.mht(?:ml?)?$/i.test(pathname)

export const hasShortcutExtension = (path: string): boolean => /\.(?:url|website|webloc|desktop)$/i.test(path)

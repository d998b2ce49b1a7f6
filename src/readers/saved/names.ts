export const isNamedAsArchive = ({ pathname }: URL): boolean => /\.mht(?:ml?)?$/i.test(pathname)

export const isNamedAsShortcut = (path: string): boolean => /\.(?:url|website|webloc|desktop)$/i.test(path)

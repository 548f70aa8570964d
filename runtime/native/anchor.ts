/** Where to look for koffi from. The build leaves this out of bundles, which therefore have no native code. */
export const anchor: string | undefined = import.meta.url;

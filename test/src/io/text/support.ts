export const text = (contents: string): Uint8Array => new TextEncoder().encode(contents);
export const latin1 = (contents: string): Uint8Array => Buffer.from(contents, 'latin1');
export const utf16 = (contents: string): Buffer => Buffer.from(contents, 'utf16le');

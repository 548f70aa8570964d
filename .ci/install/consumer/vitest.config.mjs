// Inlining sends the package through vitest's own transform, which rewrites its modules.
const project = (name, inline) => ({ test: { name, globals: true, server: { deps: { inline } } } });

export default { test: { projects: [project('external', []), project('inlined', ['numfuse'])] } };

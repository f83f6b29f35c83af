// The types of "#kernels", which scripts/build-kernels.mjs writes. As a module the kernels need no file to be read.
export const KERNELS_BASE64: string;
export const KERNELS_DIGEST: string;

// AssemblyScript. One program lives in memory at a time, so allocation only advances a pointer.

let nextFree: usize = 0;

/** Frees all from an address on, or everything for 0. */
export function release(address: usize): void {
  nextFree = address ? address : (__heap_base + 63) & ~63;
}

export function allocate(bytes: usize): usize {
  const address = nextFree;
  nextFree += (bytes + 31) & ~31;
  const missing = ((nextFree >> 16) as i32) + 1 - memory.size();
  // Each growth makes V8 collect garbage sooner, and pages cost nothing until they are used.
  if (missing > 0 && memory.grow(missing + 256) < 0) unreachable();
  return address;
}

/** Room that may be used until the next allocation. */
export function borrow(bytes: usize): usize {
  release(nextFree);
  const address = allocate(bytes);
  release(address);
  return address;
}

export function allocateZeroed(bytes: usize): usize {
  const address = allocate(bytes);
  memory.fill(address, 0, bytes);
  return address;
}

// seedrandom's typings cover only its index, which loads all seven of its generators.
declare module "seedrandom/lib/tychei.js" {
  export default function tychei(
    seed: string,
    options: { state: true },
  ): { (): number; state(): { a: number; b: number; c: number; d: number } };
}

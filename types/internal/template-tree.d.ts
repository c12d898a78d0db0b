// The tree of `src/template/tree.rs`.

export type Place = 'text' | 'quoted' | 'unquoted' | 'whole';

export interface Nodes {
  value: { type: 'value'; name: string; raw: boolean; place: Place };
  partial: { type: 'partial'; name: string; template: string; quoted: boolean; raw: boolean; place: Place; at: number };
  if: { type: 'if'; name: string; negated: boolean; body: Node[] };
  scope: { type: 'scope'; name: string; body: Node[] };
  loop: { type: 'loop'; name: string; item: string; counter: string | null; at: number; body: Node[] };
  translation: { type: 'translation'; place: Place; body: Node[] };
}

export type Node = string | Nodes[keyof Nodes];

export interface Tree {
  version: number;
  body: Node[];
}

export type Parse = (text: string) => Tree;

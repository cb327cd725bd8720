import type { Role } from "../../../src/document/roles.ts";
import { shiftBox } from "../../../src/image/geometry.ts";
import type { Item } from "../../../src/layout/model/item.ts";

export interface LabelledItem extends Item {
  role: Role;
}

/** In reading order. */
export type Page = LabelledItem[];

const UNORDERED: Role[] = ["furniture", "caption", "stray", "figure"];

export const isInOrder = ({ role }: LabelledItem): boolean => !UNORDERED.includes(role);

export const shifted = (page: Page, dx: number, dy: number): Page =>
  page.map((item) => ({ ...item, place: shiftBox(item.place, dx, dy) }));

/** In text heights. */
export const widthOfText = (text: string): number =>
  [...text].reduce((width, character) => width + (character > "\u2e80" ? 1.05 : character === " " ? 0.3 : 0.52), 0);

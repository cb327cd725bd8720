/** What a line or a drawing is to its page. The layout model's outputs are in this order. */
export const ROLES = [
  // The first line of each, and any later line of any of them.
  "question",
  "part",
  "option",
  "continuation",
  // Text between the questions. A passage is shared by those after it, and an answer is a printed one.
  "heading",
  "note",
  "passage",
  "answer",
  // Running heads and page numbers, the text of a figure, and what is no print or no figure after all.
  "furniture",
  "caption",
  "stray",
  "figure",
] as const;

export type Role = (typeof ROLES)[number];

/** The probability of each role. */
export type Roles = Record<Role, number>;

/** The probability that something has one of the roles. It is 0 before the layout model has run. */
export const probabilityOf = ({ roles }: { roles?: Roles }, ...some: Role[]): number =>
  some.reduce((total, role) => total + (roles?.[role] ?? 0), 0);

export const hasRole = (item: { roles?: Roles }, ...some: Role[]): boolean => probabilityOf(item, ...some) > 1 / 2;

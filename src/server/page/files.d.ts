export const html: string;
export const style: string;
export const script: string;

export type Density = 'low' | 'high';

export const density: Density = window.devicePixelRatio > 1 ? 'high' : 'low';

declare module "*/assets/styles.css" {
  const text: string;
  export default text;
}

declare module "*/assets/shortcuts.js" {
  const text: string;
  export default text;
}

declare module "*/assets/icon.svg" {
  const text: string;
  export default text;
}

declare module "xqx-xquery/xqx.wasm" {
  const url: string;
  export default url;
}

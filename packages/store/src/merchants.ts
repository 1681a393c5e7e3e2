/** The merchant that a name stands for: an alias gives its merchant, and any other name itself. */
export async function resolveMerchant(db: D1Database, name: string): Promise<string> {
  const sql = "SELECT merchant FROM merchant_aliases WHERE alias = ?";
  return (await db.prepare(sql).bind(name).first<string>("merchant")) ?? name;
}

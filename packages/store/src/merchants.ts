/** The merchant that a name stands for: an alias gives its merchant, and any other name itself. */
export async function resolveMerchant(db: D1Database, name: string): Promise<string> {
  const sql = "SELECT merchant FROM merchant_aliases WHERE alias = ?";
  return (await db.prepare(sql).bind(name).first<string>("merchant")) ?? name;
}

export interface MerchantEndpoint {
  transport: "rest" | "mcp" | "agentcart";
  url: string;
}

/** How to call a merchant. */
export interface MerchantContact {
  profile: string;
  blocked: boolean;
  aliases: string[];
  endpoint?: MerchantEndpoint | undefined;
  sealedCredential?: string | undefined;
  pollMinutes?: number | undefined;
}

interface ContactRow {
  blocked: number;
  aliases: string;
  endpoint: string | null;
  sealed: string | null;
  poll_minutes: number | null;
}

export async function readMerchantContact(db: D1Database, profile: string): Promise<MerchantContact | undefined> {
  const sql = `
    SELECT blocked, endpoint, sealed, poll_minutes,
      (SELECT json_group_array(alias) FROM merchant_aliases WHERE merchant = profile) AS aliases
    FROM merchants LEFT JOIN secrets ON owner = profile WHERE profile = ?`;
  const row = await db.prepare(sql).bind(profile).first<ContactRow>();
  if (!row) return undefined;
  return {
    profile,
    blocked: Boolean(row.blocked),
    aliases: JSON.parse(row.aliases),
    endpoint: row.endpoint ? JSON.parse(row.endpoint) : undefined,
    sealedCredential: row.sealed ?? undefined,
    pollMinutes: row.poll_minutes ?? undefined,
  };
}

-- The catalog, for SQLite and PostgreSQL alike. Dialect spells the words in braces.
-- Times are milliseconds since 1970, by the database's clock. A released version's file never changes.

-- One row. The blobs carry the same id once claimed is 1.
CREATE TABLE pleat_store (
  id TEXT NOT NULL,
  version INTEGER NOT NULL,
  claimed INTEGER NOT NULL
);

-- Replacing a name gives it a new id. Its revision counts the changes to its segments.
CREATE TABLE pleat_names (
  id {id},
  name {bytes} NOT NULL,
  format TEXT NOT NULL,
  media_type TEXT NOT NULL,
  level TEXT NOT NULL,
  is_log INTEGER NOT NULL,
  start_offset BIGINT NOT NULL DEFAULT 0,
  end_offset BIGINT NOT NULL DEFAULT 0,
  first_item BIGINT NOT NULL DEFAULT 0,
  end_item BIGINT NOT NULL DEFAULT 0,
  stored_bytes BIGINT NOT NULL DEFAULT 0,
  journal_bytes BIGINT NOT NULL DEFAULT 0,
  journal_since BIGINT,
  revision BIGINT NOT NULL DEFAULT 0,
  modified BIGINT NOT NULL
);
CREATE UNIQUE INDEX pleat_names_by_name ON pleat_names (name);
CREATE INDEX pleat_names_unsealed ON pleat_names (id) WHERE journal_since IS NOT NULL;

-- A name's plain bytes are its segments and its journal rows together, in the order of end_offset.
CREATE TABLE pleat_segments (
  name_id BIGINT NOT NULL REFERENCES pleat_names ON DELETE CASCADE,
  end_offset BIGINT NOT NULL,
  size BIGINT NOT NULL,
  end_item BIGINT NOT NULL,
  items BIGINT NOT NULL,
  first_written BIGINT NOT NULL,
  last_written BIGINT NOT NULL,
  blob_key TEXT NOT NULL,
  blob_size BIGINT NOT NULL,
  note {bytes} NOT NULL,
  PRIMARY KEY (name_id, end_offset)
) {compact};

CREATE TABLE pleat_journal (
  name_id BIGINT NOT NULL REFERENCES pleat_names ON DELETE CASCADE,
  end_offset BIGINT NOT NULL,
  size BIGINT NOT NULL,
  end_item BIGINT NOT NULL,
  items BIGINT NOT NULL,
  written BIGINT NOT NULL,
  checksum BIGINT NOT NULL,
  data {bytes} NOT NULL,
  PRIMARY KEY (name_id, end_offset)
);

-- The appends that a retry must not repeat.
CREATE TABLE pleat_append_keys (
  name_id BIGINT NOT NULL REFERENCES pleat_names ON DELETE CASCADE,
  append_key {bytes} NOT NULL,
  start_offset BIGINT NOT NULL,
  size BIGINT NOT NULL,
  written BIGINT NOT NULL,
  PRIMARY KEY (name_id, append_key)
) {compact};

-- A blob's state goes from 'writing' to 'ready' to 'deleting', and never back.
CREATE TABLE pleat_blobs (
  id {id},
  blob_key TEXT NOT NULL UNIQUE,
  format TEXT NOT NULL,
  state TEXT NOT NULL,
  size BIGINT NOT NULL DEFAULT 0,
  in_index INTEGER NOT NULL DEFAULT 0,
  unused_since BIGINT
);

CREATE TABLE pleat_uses (
  name_id BIGINT NOT NULL REFERENCES pleat_names ON DELETE CASCADE,
  blob_id BIGINT NOT NULL REFERENCES pleat_blobs,
  PRIMARY KEY (name_id, blob_id)
) {compact};
CREATE INDEX pleat_uses_by_blob ON pleat_uses (blob_id, name_id);

-- A sample of the chunks in the blobs that names may share.
CREATE TABLE pleat_chunks (
  hash BIGINT NOT NULL,
  blob_id BIGINT NOT NULL REFERENCES pleat_blobs ON DELETE CASCADE,
  PRIMARY KEY (hash, blob_id)
) {compact};
CREATE INDEX pleat_chunks_by_blob ON pleat_chunks (blob_id);

-- A job that is writing. It renews its row while it lives, and its pins and leases end with the row.
CREATE TABLE pleat_writers (
  id TEXT PRIMARY KEY,
  expires BIGINT NOT NULL
) {compact};

CREATE TABLE pleat_pins (
  blob_id BIGINT NOT NULL REFERENCES pleat_blobs,
  writer_id TEXT NOT NULL REFERENCES pleat_writers ON DELETE CASCADE,
  PRIMARY KEY (blob_id, writer_id)
) {compact};

CREATE TABLE pleat_leases (
  name {bytes} PRIMARY KEY,
  writer_id TEXT NOT NULL REFERENCES pleat_writers ON DELETE CASCADE
) {compact};

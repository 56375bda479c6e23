import sys

import sqlalchemy as sa

engine = sa.create_engine(f"mysql+pymysql://app:secret@127.0.0.1:{sys.argv[1]}/test", future=True)
declared = sa.MetaData()
sa.Table("sa_owner", declared,
         sa.Column("id", sa.Integer, primary_key=True),
         sa.Column("name", sa.String(30), nullable=False, unique=True, comment="it's a name"),
         sa.Column("kind", sa.Enum("a", "b"), server_default="a"))
sa.Table("sa_pet", declared,
         sa.Column("id", sa.BigInteger, primary_key=True),
         sa.Column("owner", sa.ForeignKey("sa_owner.id", ondelete="CASCADE"), index=True),
         sa.Column("price", sa.Numeric(8, 2)), sa.Column("born", sa.DateTime), sa.Column("tame", sa.Boolean))
declared.create_all(engine)

reflected = sa.MetaData()
reflected.reflect(engine, only=["sa_owner", "sa_pet"])
owner, pet = reflected.tables["sa_owner"], reflected.tables["sa_pet"]
assert [str(column.type) for column in pet.c] == ["BIGINT", "INTEGER", "DECIMAL(8, 2)", "DATETIME", "TINYINT"]
assert [column.name for column in pet.primary_key] == ["id"] and pet.c.id.autoincrement is True
assert (owner.c.name.type.length, owner.c.name.nullable, owner.c.name.comment) == (30, False, "it's a name")
assert owner.c.kind.type.enums == ["a", "b"]
(key,) = pet.foreign_keys
assert key.column is owner.c.id and key.ondelete == "CASCADE"
inspector = sa.inspect(engine)
assert [index["name"] for index in inspector.get_indexes("sa_pet")] == ["ix_sa_pet_owner"]
assert [unique["column_names"] for unique in inspector.get_unique_constraints("sa_owner")] == [["name"]]

with engine.begin() as connection:
    (owner_id,) = connection.execute(owner.insert().values(name="O'Hara 😀")).inserted_primary_key
    connection.execute(pet.insert().values(owner=owner_id))
    assert connection.execute(sa.select(owner.c.name, owner.c.kind).join(pet)).all() == [("O'Hara 😀", "a")]
declared.drop_all(engine)
print("ok")

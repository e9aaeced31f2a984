pub(crate) fn pack() -> anyhow::Result<()> {
    anyhow::bail!("not written")
}

pub(crate) fn test(_: Option<&str>) -> anyhow::Result<()> {
    anyhow::bail!("not written")
}

/** Keeps Open MPI on shared memory and loopback, and lets it run as root with more ranks than cores. */
export const CONFINED = {
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_osc: 'sm',
  OMPI_MCA_oob_tcp_if_include: 'lo',
  OMPI_MCA_btl_tcp_if_include: 'lo',
  PMIX_MCA_ptl_tcp_if_include: 'lo',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
};

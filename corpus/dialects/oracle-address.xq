declare variable $source external;

<address kind?="{ $source/@kind }">
  <street>{ data($source/street) }</street>
  <flat? floor?="no. { $source/floor }">{ data($source/flat) }</flat>
</address>

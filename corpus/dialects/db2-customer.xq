transform
copy $customer := db2-fn:xmlcolumn("CUSTOMER.INFO")/customerinfo[@Cid = 1002]
modify (
  do insert <status>current</status> as last into $customer,
  do replace value of $customer/phone with "905-555-0100",
  do replace $customer/addr with <addr/>,
  do rename $customer/assistant as "deputy",
  do delete $customer/@old
)
return $customer

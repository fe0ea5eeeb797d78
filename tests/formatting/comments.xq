declare function local:f($x){
        (: first
         : second
         :)
        try{
            local:g($x (: the input :)
            )
        } (: there may be no request :)
        catch *{
            (: nothing to do :)
        },
        element a{
        (: why :)
        local:f(1)
        },
        <p>{(: none :)}</p>,
        if($x) (: seldom :)
        then 1
        else 2,
        (1 (: one :)
        ,2 (: two :)
        )
};
1 (: the end :)

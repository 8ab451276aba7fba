;; racket/list.

(%module racket/list)

(define empty '())
(define (empty? value) (null? value))
(define (cons? value) (pair? value))

;;; Elements

(define (%not-a-filled-list who value)
  (%argument-error who "(and/c list? (not/c empty?))" value))

;; Racket wants a whole list here. Looking at just the next pair keeps `first` and
;; `rest` as quick as `car` and `cdr`.
(define-syntax-rule (%expect-filled who items)
  (unless (and (pair? items) (let ([next (cdr items)]) (or (pair? next) (null? next))))
    (%not-a-filled-list who items)))

(define (first items) (%expect-filled 'first items) (car items))
(define (rest items) (%expect-filled 'rest items) (cdr items))

(define-syntax-rule (%define-ordinal name step ...)
  (define (name items) (%follow items (%too-few 'name items) step ... car)))

(define (%too-few who items)
  (%check-list who items)
  (raise-arguments-error who "list contains too few elements" "list" items))

(%define-ordinal second cdr)
(%define-ordinal third cdr cdr)
(%define-ordinal fourth cdr cdr cdr)
(%define-ordinal fifth cdr cdr cdr cdr)
(%define-ordinal sixth cdr cdr cdr cdr cdr)
(%define-ordinal seventh cdr cdr cdr cdr cdr cdr)
(%define-ordinal eighth cdr cdr cdr cdr cdr cdr cdr)
(%define-ordinal ninth cdr cdr cdr cdr cdr cdr cdr cdr)
(%define-ordinal tenth cdr cdr cdr cdr cdr cdr cdr cdr cdr)

(define (last-pair items)
  (%expect 'last-pair pair? items)
  (let loop ([items items]) (if (pair? (cdr items)) (loop (cdr items)) items)))

(define (last items)
  (let ([end (and (pair? items) (last-pair items))])
    (if (and end (null? (cdr end))) (car end) (%not-a-filled-list 'last items))))

(define (list-update items index update)
  (%check-list 'list-update items)
  (%expect 'list-update exact-nonnegative-integer? index)
  (let loop ([items items] [index index])
    (if (eq? index 0)
        (cons (update (car items)) (cdr items))
        (cons (car items) (loop (cdr items) (- index 1))))))

(define (list-set items index value)
  (%check-list 'list-set items)
  (%expect 'list-set exact-nonnegative-integer? index)
  (list-update items index (lambda (old) value)))

;;; Making lists

(define (make-list count value)
  (%expect 'make-list exact-nonnegative-integer? count)
  (let loop ([count count] [result '()])
    (if (eq? count 0) result (loop (- count 1) (cons value result)))))

(define-syntax-rule (%count-from who start end step past-up? past-down?)
  (begin
    (%expect who real? start)
    (%expect who real? end)
    (%expect who real? step)
    (let loop ([next start] [seen '()])
      (if (if (< step 0) (past-down? next end) (past-up? next end))
          (%reversed seen)
          (loop (+ next step) (cons next seen))))))

(define range
  (case-lambda
    [(end) (range 0 end 1)]
    [(start end) (range start end 1)]
    [(start end step) (%count-from 'in-range start end step >= <=)]))

(define (inclusive-range start end [step 1])
  (%count-from 'in-inclusive-range start end step > <))

(define (append* first . more)
  (let ([lists (apply list* first more)])
    (%check-list 'apply lists)
    (%append-all lists)))

(define (flatten tree)
  (let loop ([tree tree] [tail '()])
    (cond [(null? tree) tail]
          [(pair? tree) (loop (car tree) (loop (cdr tree) tail))]
          [else (cons tree tail)])))

(define (add-between items separator #:before-last [before-last separator])
  (%check-list 'add-between items)
  (let loop ([items items])
    (if (or (null? items) (null? (cdr items)))
        items
        (list* (car items) (if (null? (cddr items)) before-last separator) (loop (cdr items))))))

;;; Prefixes and suffixes

(define (take items count) (%take 'take items count))
(define (drop items count) (%drop 'drop items count))

(define (split-at items count)
  (values (%take 'split-at items count) (%drop 'split-at items count)))

;; The length of the prefix that leaves `count` pairs.
(define (%all-but who items count)
  (let loop ([lead (%drop who items count)] [size 0])
    (if (pair? lead) (loop (cdr lead) (+ size 1)) size)))

(define (take-right items count) (drop items (%all-but 'take-right items count)))
(define (drop-right items count) (take items (%all-but 'drop-right items count)))
(define (split-at-right items count) (split-at items (%all-but 'split-at-right items count)))

(define (%count-while who items keep?)
  (%expect who procedure? keep?)
  (let loop ([items items] [size 0])
    (if (and (pair? items) (keep? (car items))) (loop (cdr items) (+ size 1)) size)))

(define (takef items keep?) (take items (%count-while 'takef items keep?)))
(define (dropf items skip?) (drop items (%count-while 'dropf items skip?)))
(define (splitf-at items keep?) (split-at items (%count-while 'splitf-at items keep?)))

(define (takef-right items keep?)
  (take-right items (%count-while 'takef-right (%reversed items) keep?)))

(define (dropf-right items skip?)
  (drop-right items (%count-while 'dropf-right (%reversed items) skip?)))

(define (splitf-at-right items keep?)
  (split-at-right items (%count-while 'splitf-at-right (%reversed items) keep?)))

(define (%count-common who these those same?)
  (%check-list who these)
  (%check-list who those)
  (%expect-callback who same? 2)
  (let loop ([these these] [those those] [size 0])
    (if (and (pair? these) (pair? those) (same? (car these) (car those)))
        (loop (cdr these) (cdr those) (+ size 1))
        size)))

(define (list-prefix? prefix items [same? equal?])
  (= (%count-common 'list-prefix? prefix items same?) (%check-list 'list-prefix? prefix)))

(define (take-common-prefix these those [same? equal?])
  (take these (%count-common 'take-common-prefix these those same?)))

(define (drop-common-prefix these those [same? equal?])
  (let ([size (%count-common 'drop-common-prefix these those same?)])
    (values (drop these size) (drop those size))))

(define (split-common-prefix these those [same? equal?])
  (let ([size (%count-common 'split-common-prefix these those same?)])
    (values (take these size) (drop these size) (drop those size))))

;;; Mapping and filtering

(define append-map
  (case-lambda
    [(procedure items) (%append-all (map procedure items))]
    [(procedure items . more) (%append-all (apply map procedure items more))]))

(%define-traversal filter-map () ([seen '()]) (done? last? call next)
  (if (done?) (%reversed seen) (next (let ([result (call)]) (if result (cons result seen) seen)))))

(%define-traversal count () ([total 0]) (done? last? call next)
  (if (done?) total (next (if (call) (+ total 1) total))))

(define (filter-not skip? items)
  (%expect-callback 'filter-not skip? 1)
  (%check-list 'filter-not items)
  (filter (lambda (item) (not (skip? item))) items))

(define (partition test? items)
  (%expect-callback 'partition test? 1)
  (%check-list 'partition items)
  (let loop ([items items] [passed '()] [failed '()])
    (cond [(null? items) (values (reverse passed) (reverse failed))]
          [(test? (car items)) (loop (cdr items) (cons (car items) passed) failed)]
          [else (loop (cdr items) passed (cons (car items) failed))])))

(define (remf matches? items)
  (%expect 'remf procedure? matches? "(-> any/c any/c)")
  (%remove 'remf #f items (lambda (ignored item) (matches? item))))

(define (remf* matches? items) (filter-not matches? items))

;;; Searching

(define (index-where items matches?)
  (%check-list 'index-where items)
  (%expect 'index-where procedure? matches? "(-> any/c any/c)")
  (let loop ([items items] [index 0])
    (cond [(null? items) #f]
          [(matches? (car items)) index]
          [else (loop (cdr items) (+ index 1))])))

(define (indexes-where items matches?)
  (%check-list 'indexes-where items)
  (%expect 'indexes-where procedure? matches? "(-> any/c any/c)")
  (for/list ([item (in-list items)] [index (in-naturals)] #:when (matches? item)) index))

(define (index-of items value [same? equal?])
  (%check-list 'index-of items)
  (index-where items (lambda (item) (same? item value))))

(define (indexes-of items value [same? equal?])
  (%check-list 'indexes-of items)
  (indexes-where items (lambda (item) (same? item value))))

(define-syntax-rule (%define-extremum name better?)
  (define (name measure items)
    (define (measure-real item)
      (let ([score (measure item)])
        (unless (real? score) (raise-result-error 'name "real?" score))
        score))
    (%expect 'name procedure? measure "(any/c . -> . real?)")
    (unless (and (pair? items) (list? items)) (%not-a-filled-list 'name items))
    (let loop ([best (car items)] [record (measure-real (car items))] [items (cdr items)])
      (if (null? items)
          best
          (let ([score (measure-real (car items))])
            (if (better? score record)
                (loop (car items) score (cdr items))
                (loop best record (cdr items))))))))

(%define-extremum argmin <)
(%define-extremum argmax >)

;;; Equivalent elements

;; An index maps keys to values under `same?`. It is an immutable hash where one
;; fits, and otherwise a list of pairs.
(define (%empty-index same?)
  (cond [(eq? same? equal?) (make-immutable-hash)]
        [(eq? same? eqv?) (make-immutable-hasheqv)]
        [(eq? same? eq?) (make-immutable-hasheq)]
        [else '()]))

(define (%index-ref index key same?)
  (if (hash? index)
      (hash-ref index key #f)
      (let ([found (assoc key index same?)]) (and found (cdr found)))))

(define (%index-add index key value)
  (if (hash? index) (hash-set index key value) (cons (cons key value) index)))

(define (remove-duplicates items [same? equal?] #:key [key #f])
  (%check-list 'remove-duplicates items)
  (let loop ([items items] [seen (%empty-index same?)])
    (if (null? items)
        items
        (let ([name (if key (key (car items)) (car items))])
          (if (%index-ref seen name same?)
              (loop (cdr items) seen)
              (cons (car items) (loop (cdr items) (%index-add seen name #t))))))))

(define (check-duplicates items [same? equal?] #:key [key #f] #:default [default #f])
  (%check-list 'check-duplicates items)
  (let loop ([items items] [seen (%empty-index same?)])
    (if (null? items)
        (%default default)
        (let ([name (if key (key (car items)) (car items))])
          (if (%index-ref seen name same?)
              (car items)
              (loop (cdr items) (%index-add seen name #t)))))))

(define (group-by key items [same? equal?])
  (%expect 'group-by procedure? key "(-> any/c any/c)")
  (%check-list 'group-by items)
  (let loop ([items items] [numbers (%empty-index same?)] [groups (make-immutable-hasheq)])
    (if (null? items)
        (map (lambda (entry) (reverse (cdr entry))) (hash->list groups #t))
        (let* ([name (key (car items))]
               [known (%index-ref (if (pair? numbers) (reverse numbers) numbers) name
                                  (lambda (new old) (same? old new)))]
               [number (or known (hash-count groups))])
          (loop (cdr items)
                (if known numbers (%index-add numbers name number))
                (hash-set groups number (cons (car items) (hash-ref groups number '()))))))))
